"""The vendors' files as they come need only the flags that the messages suggest."""

import re

import pandas as pd
import pytest

from spillovers.cli.main import main
from spillovers.io import read_panel


@pytest.mark.parametrize(
    ("name", "series"),
    [
        ("gfd_eu15.csv", 15),
        ("bank_cds_sub.csv", 28),
        ("sovereign_cds.xlsx", 25),
        ("dy_ej2009.xls", 19),
    ],
)
def test_analyze_runs_with_the_flags_that_it_suggests(
    real_data, tmp_path, capsys, monkeypatch, name, series
):
    monkeypatch.setattr("spillovers.report.sections._figures", lambda *_: None)

    def analyze(*flags):
        with pytest.raises(SystemExit) as stop:
            main(["analyze", str(real_data / name), "--out", str(tmp_path), *flags])
        return stop.value.code

    if analyze():
        advice = re.findall(r"--(?:missing drop|start \S+ --end \S+)", capsys.readouterr().err)
        assert analyze(*" ".join(advice).split()) == 0
    assert pd.read_csv(tmp_path / "table.csv", index_col=0).shape == (series, series)


def test_values_equal_those_of_pandas_told_the_layout(real_data):
    path = real_data / "bank_cds_sub.csv"
    told = pd.read_csv(path, index_col=0, parse_dates=True)
    ours = read_panel(path, columns="db,bnp", quiet=True)
    assert ours.equals(told[["DB", "BNP"]].sort_index())
    path = real_data / "dy_ej2009.xls"
    told = pd.read_excel(path, header=1, index_col=1, usecols="A:U", engine="calamine")
    assert (read_panel(path, quiet=True).to_numpy() == told.drop(columns="no").to_numpy()).all()
