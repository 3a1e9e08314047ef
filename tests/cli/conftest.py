import html
import json
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from spillovers.cli.main import main


@dataclass
class Done:
    code: int
    text: str


@pytest.fixture
def cli(capsys):
    """Run the program in this process, and return its exit status and all that it printed."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return Done(stop.value.code, printed.out + printed.err)

    return run


@pytest.fixture
def no_figures(monkeypatch):
    """Leave the spillover figures out of reports. Drawing them is most of a small run."""
    monkeypatch.setattr("spillovers.report.sections._figures", lambda *_: None)


@pytest.fixture(scope="session")
def panel():
    """Three series of daily changes with clustered volatility, in which A leads B."""
    rng, rows = np.random.default_rng(5), 600
    shocks, variance = np.zeros((rows, 3)), np.ones(3)
    for t in range(1, rows):
        variance = 0.1 + 0.3 * shocks[t - 1] ** 2 + 0.6 * variance
        shocks[t] = np.sqrt(variance) * rng.standard_normal(3)
    values = shocks @ np.array([[1, 0.5, 0.3], [0.2, 1, 0.3], [0.1, 0.1, 1]])
    values[1:, 1] += 0.4 * values[:-1, 0]
    dates = pd.bdate_range("2020-01-01", periods=rows, name="date")
    return pd.DataFrame(values, dates, ["A", "B", "C"]).round(8)


@pytest.fixture
def panel_file(panel, tmp_path):
    panel.to_csv(tmp_path / "panel.csv")
    return tmp_path / "panel.csv"


@pytest.fixture
def reproduce():
    """Run the Python lines that a folder's report shows, and return their variables."""

    def run(folder):
        page = (folder / "report.html").read_text(encoding="utf-8")
        code = html.unescape(re.search('<pre id="python">(.*?)</pre>', page, re.DOTALL)[1])
        assert code == json.loads((folder / "result.json").read_bytes())["python"]
        variables = {}
        exec(code, variables)
        return variables

    return run
