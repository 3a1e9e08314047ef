import numpy as np
import pandas as pd

from spillovers.datasets.cds import load_cds, load_cds_controls, load_cds_events


def test_panel_and_controls_are_complete_on_the_same_days(real_data):
    cds, controls = load_cds(), load_cds_controls()
    assert cds.shape == (2617, 13) and controls.shape == (2617, 5)
    assert cds.index.equals(controls.index)
    assert (cds > 0).all(axis=None) and (controls > 0).all(axis=None)
    assert cds["PT"].idxmax().year == 2012 and (cds.mean().idxmin() == "DE")
    banks = pd.read_csv(real_data / "bank_cds_sub.csv", index_col=0)
    expected = banks.loc["3/4/2015", ["DB", "COMZ"]].mean()
    assert np.isclose(cds.loc["2015-03-04", "DE banks"], expected)


def test_events_have_the_counts_that_the_paper_states():
    events = load_cds_events()
    assert len(events) == 117 and events["sector"].eq("sovereign").sum() == 54
    assert events["market"].nunique() == 16 and events["date"].dt.year.between(2008, 2018).all()
    assert (events["market"].str[:2] == events["counterpart"].str[:2]).all()
    assert (events["market"] != events["counterpart"]).all()
