"""Options that several commands share, and the parsing of their text."""

import csv
from pathlib import Path
from typing import Annotated, Any

import typer

from spillovers.errors import SettingError


def option(text: str, panel: str | None = None, metavar: str | None = None, *names: str) -> Any:
    """An option with its help, listed under `panel`."""
    return typer.Option(*names, help=text, rich_help_panel=panel, metavar=metavar)


DATA = "Reading the file"
DRAWS = "Random draws and parallel work"
OUTPUT = "Output"

File = Annotated[
    Path,
    typer.Argument(
        help="A table of series: CSV, TSV, text, xlsx, xls, ods, Parquet or Stata.", metavar="FILE"
    ),
]
Columns = Annotated[str | None, option("Series to use, in this order. Default: all.", DATA, "A,B")]
Exog = Annotated[str | None, option("Columns that enter as exogenous controls.", DATA, "A,B")]
Sheet = Annotated[str | None, option("Sheet of a workbook, by name or number.", DATA, "NAME")]
Start = Annotated[str | None, option("First date to use.", DATA, "DATE")]
End = Annotated[str | None, option("Last date to use.", DATA, "DATE")]
Log = Annotated[bool, option("Take natural logs (before --diff).", DATA, None, "--log")]
Diff = Annotated[bool, option("Take changes from row to row.", DATA, None, "--diff")]
Missing = Annotated[
    str, option("Where some series lack a date: error, drop or ffill.", DATA, "RULE")
]
DateFormat = Annotated[
    str | None,
    option(
        "day-first, month-first, year-first, as %d/%m/%Y, or excel, stata, r, matlab.",
        DATA,
        "FORMAT",
    ),
]
Decimal = Annotated[str | None, option("The decimal mark: point or comma.", DATA, "MARK")]
Encoding = Annotated[str | None, option("Text encoding, such as cp1250.", DATA, "NAME")]
Separator = Annotated[str | None, option("comma, semicolon, tab, space or any mark.", DATA, "MARK")]
DateColumn = Annotated[str | None, option("The column of dates, or none.", DATA, "NAME")]
HeaderRow = Annotated[int | None, option("The row of names; 0 if there is none.", DATA, "N")]
Na = Annotated[str | None, option("Further marks of a missing value.", DATA, "MARK,MARK")]
NameColumn = Annotated[str | None, option("In a long file, the column of names.", DATA, "NAME")]
Field = Annotated[str | None, option("The value of a long or yfinance file: Close.", DATA, "NAME")]

Out = Annotated[Path | None, option("Folder to write. Default: results/COMMAND.", OUTPUT, "DIR")]
Export = Annotated[
    str | None, option("Also write the tables as latex, excel or both.", OUTPUT, "A,B")
]

Lags = Annotated[str, option("Lags of the VAR: a number, aic, bic or hq.", None, "P")]
Horizon = Annotated[int, option("Moving-average terms in the decomposition.", None, "H")]
Draws = Annotated[int, option("Number of random draws.", DRAWS, "N")]
Level = Annotated[float, option("Coverage of bands and intervals.", DRAWS, "PERCENT")]
Seed = Annotated[int, option("The same seed gives the same numbers.", DRAWS, "N")]
Jobs = Annotated[int, option("Processes to use; -1 for one a core.", DRAWS, "N")]
Scheduler = Annotated[str | None, option("Send the work to a Dask cluster.", DRAWS, "ADDRESS")]


def flag(name: str) -> str:
    """The flag of a parameter: `max_breaks` is `--max-breaks`."""
    return "--" + name.replace("_", "-")


def split(text: str | None) -> list[str] | None:
    """A comma-separated list. An item that holds a comma goes in double quotes."""
    if text is None:
        return None
    row = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))
    items = [item.strip() for item in row if item.strip()]
    if not items:
        raise SettingError(f"The list {text!r} is empty. Write its items with commas, as A,B.")
    return items


def parse_lags(text: str) -> int | str:
    """A number of lags, or the name of an information criterion."""
    word = text.strip().lower()
    if word in ("aic", "bic", "hq"):
        return word
    try:
        return int(word)
    except ValueError:
        raise SettingError(
            f"--lags must be a whole number, aic, bic or hq, not {text!r}."
        ) from None
