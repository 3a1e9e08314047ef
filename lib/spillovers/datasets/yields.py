"""Daily ten-year government bond yields, spliced from public copies of vendors' quotes."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spillovers.datasets.files import fetch
from spillovers.datasets.quotes import on_weekdays, read_quotes, read_stooq
from spillovers.errors import SettingError

COUNTRIES = {
    "AT": "Austria",
    "BE": "Belgium",
    "CZ": "Czechia",
    "DE": "Germany",
    "DK": "Denmark",
    "ES": "Spain",
    "FI": "Finland",
    "FR": "France",
    "GR": "Greece",
    "HU": "Hungary",
    "IE": "Ireland",
    "IT": "Italy",
    "NL": "Netherlands",
    "PL": "Poland",
    "PT": "Portugal",
    "SE": "Sweden",
    "UK": "United Kingdom",
    "US": "United States",
}
_CODES = {name: code for code, name in COUNTRIES.items()} | {"Finaldn": "FI", "UK": "UK"}

_LAST_DAY = "2023-04-19"
_GFD, _STOOQ, _EUROSTAT = "Global Financial Data", "Stooq", "Eurostat"
_CG2021, _INVESTING = "cg2021", "Investing.com"

# Each country's vendors in order, with the last day on which the panel takes their level.
_USUAL = ((_GFD, "2006-07-13"), (_STOOQ, _LAST_DAY))
_SPLICES: dict[str, tuple[tuple[str, str], ...]] = {
    **dict.fromkeys(COUNTRIES, _USUAL),
    **dict.fromkeys(["CZ", "HU", "PL"], ((_EUROSTAT, "2005-11-25"), (_STOOQ, _LAST_DAY))),
    **dict.fromkeys(["DK", "SE"], ((_GFD, "2010-11-05"), (_EUROSTAT, _LAST_DAY))),
    "IE": ((_GFD, "2006-07-13"), (_CG2021, "2018-08-31"), (_INVESTING, _LAST_DAY)),
    "US": ((_STOOQ, _LAST_DAY),),
}


def load_yields(source: str = "panel", changes: bool = False) -> pd.DataFrame:
    """Ten-year government bond yields in percent: a row a weekday, a column a country.

    Use the levels for a model in levels, for spreads and for plots. For a model in daily
    changes pass ``changes=True`` and do not call ``diff()`` on the levels: where one vendor
    follows another the level steps (by 0.26 points for Ireland on 2018-09-03), and that
    step is no shock. ``changes=True`` takes every change within one vendor. The change of a
    spread is then ``changes.sub(changes["DE"], axis=0)``, and a weekly change is a sum.

    A quote is carried forward over holidays for at most five days. Longer gaps are NaN, so
    choose your columns and dates first, and call ``dropna()`` afterwards.

    Parameters
    ----------
    source
        ``"panel"``: AT BE CZ DE DK ES FI FR GR HU IE IT NL PL PT SE UK US, from 1999-01-04
        to 2023-04-19. CZ, HU and PL start on 2001-01-02; DK and SE end in July 2021, and DK
        lacks six days of July 2019. The others are complete. :func:`yield_sources` lists
        the vendors. Until 2006-07-13, FR and GR seem to be quoted earlier in the day than
        the rest, as DK is throughout: half their response to Germany shows a day late.

        ``"cg2021"``: the 11 euro countries of the R package ConnectednessApproach, from
        2003-09-01 to 2018-08-31. That file holds changes only, so its levels are those
        changes cumulated from the panel's level of the day before. Its column "France" follows
        the German yield of the other two sources and "Germany" the French one, so we exchange
        them. To match a result from R, exchange DE and FR back.

        ``"eurostat"``: the convergence-criterion yields of all but the US, to 2021-06-30,
        rounded to 0.01. Greece lacks July 2015, when its market was closed, and CZ, DK, FI,
        HU and IE have shorter gaps.

        Vendors agree on levels but much less on daily changes. The last two sources are
        there to show how much a result owes to the vendor.
    changes
        Return daily changes, in percentage points, in place of levels.
    """
    if source == "panel":
        spliced = {country: _splice(country, changes) for country in COUNTRIES}
        panel = pd.DataFrame(spliced)
        return panel.iloc[1:] if changes else panel
    if source == "cg2021":
        moves = _cg2021()
        if changes:
            return moves
        return moves.cumsum() + _gfd().loc[: moves.index[0], moves.columns].iloc[-2]
    if source == "eurostat":
        levels = _eurostat().loc[:"2021-06-30"]
        return levels.diff().iloc[1:] if changes else levels
    raise SettingError(f"source must be 'panel', 'cg2021' or 'eurostat', not {source!r}.")


def yield_sources() -> pd.DataFrame:
    """The vendor behind each stretch of the panel: ``country, vendor, first, last``."""
    rows = [
        (country, vendor, days[0], days[-1])
        for country in COUNTRIES
        for vendor, levels, stretch in _stretches(country)
        for days in [levels.loc[stretch].dropna().index]
    ]
    return pd.DataFrame(rows, columns=["country", "vendor", "first", "last"])


def _splice(country: str, changes: bool) -> pd.Series:
    pieces = []
    earlier = None
    for _, levels, stretch in _stretches(country):
        values = levels.diff() if changes else levels
        piece = values.loc[stretch].copy()
        if changes and earlier is not None and np.isnan(piece.iloc[0]):
            # A vendor has no change on its very first day; the one before it still does.
            piece.iloc[0] = earlier.loc[piece.index[0]]
        pieces.append(piece)
        earlier = values
    return pd.concat(pieces)


def _stretches(country: str) -> list[tuple[str, pd.Series, slice]]:
    """Each vendor of a country, with all its levels and the dates that the panel takes."""
    stretches: list[tuple[str, pd.Series, slice]] = []
    first = None
    for vendor, last in _SPLICES[country]:
        if vendor == _CG2021:
            _, before, taken = stretches[-1]
            path = _cg2021()[country].cumsum()
            levels = path + before.loc[taken.stop] - path.loc[taken.stop]
        else:
            levels = _levels(vendor, country)
        stretches.append((vendor, levels, slice(first, pd.Timestamp(last))))
        first = pd.Timestamp(last) + pd.Timedelta(days=1)
    return stretches


def _levels(vendor: str, country: str) -> pd.Series:
    if vendor == _STOOQ:
        return read_stooq(f"10{country.lower()}y")
    if vendor == _INVESTING:
        older = read_quotes("investing_ie_2017_2022.csv", "Date", "Price", "%b %d, %Y")
        newer = read_quotes("investing_ie_2020_2025.csv", "Date", "Price", "%m/%d/%Y")
        return newer.combine_first(older)
    return (_gfd() if vendor == _GFD else _eurostat())[country]


# The wide files serve many countries, so each is parsed once. The cache is keyed on the
# path, and ``fetch`` still checks the file on every call.


def _gfd() -> pd.DataFrame:
    return _parse_gfd(fetch("gfd_eu15.csv")).copy()


def _eurostat() -> pd.DataFrame:
    return _parse_eurostat(fetch("eurostat_irt_lt_mcby_d.tsv.gz")).copy()


def _cg2021() -> pd.DataFrame:
    return _parse_cg2021(fetch("cg2021.rda")).copy()


@cache
def _parse_gfd(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, index_col="Date")
    table = table[table.index.str[-4:] >= "1998"]  # the file starts in 1517
    table.index = pd.to_datetime(table.index, format="%m/%d/%Y")
    return pd.DataFrame({_CODES[c]: on_weekdays(table[c]) for c in table.columns if c in _CODES})


@cache
def _parse_eurostat(path: Path) -> pd.DataFrame:
    # Nine thousand columns and thirty rows: splitting lines is far quicker than read_csv.
    header, *lines = pd.read_csv(path, sep="|", header=None)[0].str.split("\t")
    dates = pd.to_datetime([day.strip() for day in header[1:]], format="%YM%mD%d")
    columns = {}
    for label, *cells in lines:
        country = label.removeprefix("MCBY,").replace("EL", "GR")
        if country in COUNTRIES:
            values = [np.nan if ":" in cell else float(cell.split()[0]) for cell in cells]
            columns[country] = on_weekdays(pd.Series(values, index=dates))
    return pd.DataFrame(columns).sort_index(axis=1)


@cache
def _parse_cg2021(path: Path) -> pd.DataFrame:
    import rdata

    def from_zoo(values: Any, attributes: Any) -> pd.DataFrame:
        days = pd.to_datetime(np.asarray(attributes["index"]).astype(int), unit="D")
        countries = [_CODES[str(name)] for name in attributes["dimnames"][1]]
        return pd.DataFrame(np.asarray(values), days.as_unit("ns").rename("date"), countries)

    constructors: Any = {"zoo": from_zoo, "Date": lambda values, _: values}
    changes: pd.DataFrame = rdata.read_rda(path, constructor_dict=constructors)["cg2021"]
    return changes.rename(columns={"DE": "FR", "FR": "DE"}).sort_index(axis=1)
