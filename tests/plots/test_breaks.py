import numpy as np
import pytest
from matplotlib.dates import date2num

import spillovers as sp


@pytest.mark.parametrize("dates", [[], ["2000-03-01", "2000-06-01"]])
def test_each_break_has_its_line_and_band(dates):
    fit = sp.QuPerron(sp.simulate_var(0.5 * np.eye(2), np.eye(2), 160)).at(dates)
    ax = fit.plot().axes[0]
    assert [text.get_text() for text in ax.texts] == dates
    assert [band.get_x() for band in ax.patches] == list(date2num(fit.table.lower))
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["y1", "y2"] + ["90% interval"] * bool(dates)
