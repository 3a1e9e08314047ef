import numpy as np
import pandas as pd
import pytest

from spillovers.io import read_file


@pytest.fixture
def clean():
    """Forty weekdays of three series, with negative values and values in the thousands."""
    values = np.random.default_rng(0).normal(size=(40, 3)) * [1, 1, 900] + [0, 3, 2500]
    dates = pd.bdate_range("2021-01-04", periods=40, name="date", unit="us")
    return pd.DataFrame(values.round(4), pd.DatetimeIndex(dates, freq=None), ["DE", "FR", "US"])


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file."""

    def read(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, **options)

    return read


@pytest.fixture
def same():
    """Assert that a reading equals a panel to the last bit."""

    def same(reading, panel):
        pd.testing.assert_frame_equal(reading.panel, panel, check_exact=True, check_freq=False)

    return same


@pytest.fixture
def workbook(tmp_path):
    """Write sheets, given as lists of rows, and return the path."""

    def workbook(suffix=".xlsx", **sheets):
        path = tmp_path / f"book{suffix}"
        if suffix == ".xls":
            import xlwt

            book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yyyy")
            for name, rows in sheets.items():
                sheet = book.add_sheet(name)
                for at, row in enumerate(rows):
                    for column, cell in enumerate(row):
                        sheet.write(at, column, cell, *([day] if hasattr(cell, "year") else []))
            book.save(path)
            return path
        with pd.ExcelWriter(path, engine="odf" if suffix == ".ods" else "openpyxl") as writer:
            for name, rows in sheets.items():
                frame = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object)
                frame.to_excel(writer, sheet_name=name, header=False, index=False)
        return path

    return workbook
