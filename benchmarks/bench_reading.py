"""Reading a clean CSV file of 20 series, against `pandas.read_csv` on the same file."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from harness import Row, peak_megabytes, seconds

from spillovers.io import read_panel


def write_panel(path: Path, rows: int, decimals: int | None) -> np.ndarray:
    values = np.random.default_rng(0).normal(size=(rows, 20))
    values = values if decimals is None else values.round(decimals)
    dates = pd.date_range("1990-01-01", periods=rows, freq="15min", unit="s")
    table = pa.table({"date": dates, **{f"y{at}": column for at, column in enumerate(values.T)}})
    pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_header="none"))
    return values


def run() -> list[Row]:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "panel.csv"
        for label, decimals in (("full precision", None), ("four decimals", 4)):
            values = write_panel(path, 100_000, decimals)
            assert (read_panel(path, quiet=True).to_numpy() == values).all()
            ours = seconds(lambda: read_panel(path, quiet=True))
            theirs = seconds(lambda: pd.read_csv(path))
            what = f"read_panel over pandas.read_csv, 100,000 rows of 20 series, {label}"
            detail = f"{ours:.2f} s and {theirs:.2f} s"
            rows.append(Row(what, ours / theirs, at_most=3, detail=detail))
        write_panel(path, 1_000_000, 4)
        large = seconds(lambda: read_panel(path, quiet=True), repeat=2, warm=False)
        detail = f"{large:.2f} s for {path.stat().st_size / 2**20:.0f} MB"
        rows.append(Row("read_panel, ten times the rows", large / ours, at_most=13, detail=detail))
        code = f"from spillovers.io import read_panel; read_panel({str(path)!r}, quiet=True)"
        rows.append(
            Row("read_panel, a million rows, memory", peak_megabytes(code), "MB", None, 1500)
        )
    return rows
