"""Each way of saving a text file gives exactly the clean file's panel."""

import gzip
import io
import unicodedata
import zipfile

import pandas as pd
import pytest


def spell(panel, separator=",", date="%Y-%m-%d", number=repr):
    day = date if callable(date) else lambda moment: moment.strftime(date)
    rows = [["date", *panel.columns]]
    rows += [[day(moment), *map(number, row)] for moment, *row in panel.itertuples()]
    quoted = [[f'"{cell}"' if separator in cell else cell for cell in row] for row in rows]
    return "".join(separator.join(row) + "\n" for row in quoted)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(clean, read, same, encoding, line_end):
    clean.columns = ["Österreich", "España", "Côte d’Ivoire €"]
    same(read(spell(clean).replace("\n", line_end).encode(encoding)), clean)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", ["Россия", "Германия", "Франция"]),
        ("cp1253", ["Ελλάδα", "Γερμανία", "Γαλλία"]),
        ("cp1250", ["Włochy", "Węgry", "Słowacja"]),
        ("cp932", ["日本国債", "ドイツ", "アメリカ"]),
    ],
)
def test_other_code_pages(clean, read, same, page, names):
    clean.columns = names
    data = spell(clean).encode(page)
    same(read(data, encoding=page), clean)
    guessed = read(data)
    same(guessed, clean)
    assert "--encoding" in guessed.summary


@pytest.mark.parametrize("names", [["日本", "Россия", "مصر"], ["=1+1", "<b>$x_1$</b>", "a, b"]])
def test_names_are_kept_as_typed(clean, read, same, names):
    clean.columns = names
    same(read(spell(clean)), clean)
    same(read(spell(clean), columns=",".join(names)), clean)


@pytest.mark.parametrize("names", [["2", "5", "10"], ["NA", "None", "0.5"], ["MAR", "DEC", "May"]])
def test_names_that_look_like_values(clean, read, same, names):
    clean.columns = names
    same(read(spell(clean)), clean)
    same(read(spell(clean, date="%Y%m%d")), clean)


def test_columns_ignore_case_spaces_and_accent_form(clean, read, same):
    clean.columns = ["España", "FR", "United States"]
    text = unicodedata.normalize("NFD", spell(clean)).replace("FR", " FR\u00a0")
    same(read(text, columns=" united  states , ESPAÑA,fr"), clean.iloc[:, [2, 0, 1]])


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   ", ", ", " ; "])
def test_separators(clean, read, same, separator):
    same(read(spell(clean, separator)), clean)


def test_declared_and_unusual_separators(clean, read, same):
    same(read("sep=~\r\n" + spell(clean, "~")), clean)
    same(read(spell(clean, "~"), separator="~"), clean)


def test_aligned_columns_with_spaces_in_names(clean, read, same):
    clean.columns = ["DE", "FR", "United States"]
    same(read(spell(clean, "    ")), clean)


def grouped(thousands, decimal):
    return lambda value: f"{value:,.4f}".translate({ord(","): thousands, ord("."): decimal})


NUMBERS = {
    "decimal comma": grouped("", ","),
    "thousands comma": grouped(",", "."),
    "thousands point": grouped(".", ","),
    "thousands space": grouped(" ", ","),
    "thousands narrow space": grouped("\u202f", ","),
    "thousands apostrophe": grouped("’", "."),
    "percent": lambda value: f"{value}%",
    "percent and comma": lambda value: f"{value}\u00a0%".replace(".", ","),
    "unicode minus": lambda value: repr(value).replace("-", "−"),
    "brackets": lambda value: f"({-value})" if value < 0 else repr(value),
    "trailing minus": lambda value: f"{-value}-" if value < 0 else repr(value),
    "plus": lambda value: f"{value:+}",
    "currency": lambda value: f"{'-' * (value < 0)}${abs(value):,.4f}",
    "exponent": lambda value: f"{value:.8E}",
    "eurostat flag": lambda value: f"{value} p",
    "full width": lambda value: "".join(chr(ord(sign) + 0xFEE0) for sign in repr(value)),
}


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("form", NUMBERS)
def test_numbers(clean, read, same, form, separator):
    same(read(spell(clean, separator, number=NUMBERS[form])), clean)


def test_decimal_commas_between_spaces(clean, read, same):
    same(read(spell(clean, " ", number=NUMBERS["decimal comma"])), clean)


GERMAN = ["Januar", "Februar"]
DATES = [
    *["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d/%m/%y", "%m/%d/%y", "%y/%m/%d"],
    *["%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d %b %Y", "%d-%b-%y", "%b %d, %Y", "%B %d %Y"],
    *["%d%b%Y", "%a, %d %b %Y", "%A, %B %d, %Y", "%YM%mD%d", "%Y年%m月%d日"],
    *["%Y-%m-%d 00:00:00", "%Y-%m-%dT17:30:00Z", "%Y-%m-%d 00:00:00+09:00", "%Y%m%d 16:00"],
    *["%Y-%m-%d 23:00:00-05:00", "%m/%d/%Y 4:00:00 PM", "%d.%m.%Y 17:30 CET"],
    "%Y-%m-%d 00:00:00 America/New_York",
    lambda day: f"{day.month}/{day.day}/{day.year}",
    lambda day: f"{day.day}. {GERMAN[day.month - 1]} {day.year}",
    lambda day: f"{day.day} {['janv.', 'févr.'][day.month - 1]} {day.year}",
    lambda day: f"{day:%Y-%m-%d} 00:00:00-0{4 + day.month}:00",
    lambda day: str((day - pd.Timestamp("1899-12-30")).days),
    lambda day: str((day - pd.Timestamp("1899-12-30")).days + 0.75),
    lambda day: str(int(day.timestamp())),
]


@pytest.mark.parametrize("date", DATES)
def test_dates(clean, read, same, date):
    same(read(spell(clean, date=date)), clean)
    same(read(spell(clean[::-1], ";", date=date)), clean)


def test_a_pattern_reads_any_other_date(clean, read, same):
    same(read(spell(clean, date="%j of %Y"), date_format="%j of %Y"), clean)


@pytest.mark.parametrize(
    ("step", "word", "date"),
    [
        *[("MS", "monthly", d) for d in ["%Y-%m", "%YM%m", "%b %Y", "%b-%y", "%Y%b", "%m/%Y"]],
        *[("MS", "monthly", d) for d in ["%Y%m", "%Y:%m", "%Y %B", "%Y.%m", "%m.%Y"]],
        ("MS", "monthly", lambda day: f"{day.year}m{day.month}"),
        ("QS", "quarterly", lambda day: f"{day.year}Q{day.quarter}"),
        ("QS", "quarterly", lambda day: f"{day.year}-q{day.quarter}"),
        ("QS", "quarterly", lambda day: f"Q{day.quarter} {day.year}"),
        ("QS", "quarterly", lambda day: f"{day.quarter}Q{day:%y}"),
        ("QS", "quarterly", lambda day: f"{day.year}:{day.quarter}"),
        ("QS", "quarterly", lambda day: str(day.year + (day.month - 1) / 12)),
        ("W-MON", "weekly", "%G-W%V"),
        ("YS", "annual", "%Y"),
    ],
)
def test_periods_are_dated_by_their_first_day(clean, read, same, step, word, date):
    clean.index = pd.date_range("1995-01-01", periods=40, freq=step, name="date", unit="us")
    reading = read(spell(clean, date=date))
    same(reading, clean)
    assert reading.details["frequency"] == word


def test_dates_in_several_columns(clean, read, same):
    parts = clean.assign(Year=clean.index.year, Month=clean.index.month, Day=clean.index.day)
    same(read(parts.to_csv(index=False)), clean)
    clean.index = pd.date_range("2021-03-13", periods=40, freq="h", name="date", unit="us")
    same(read(spell(clean, ";", "%Y-%m-%d,%H:%M").replace(";", ",").replace("date", "d,t")), clean)


def test_intraday_times_with_zones_become_utc(clean, read, same):
    clean.index = pd.date_range("2021-10-30 12:00", periods=40, freq="h", name="date", unit="us")
    across_clock_change = clean.tz_localize("UTC").tz_convert("Europe/Paris")
    same(read(across_clock_change.to_csv()), clean)
    same(read(spell(clean, date="%m/%d/%Y %I:%M %p")), clean)


def among(text, line):
    lines = text.splitlines(keepends=True)
    return "".join([*lines[:9], line, *lines[9:]])


def below_header(text, line):
    return text.replace("\n", f"\n{line}\n", 1)


LAYOUTS = {
    "title": lambda text: "Ten-year yields, daily, 2021\n\n" + text,
    "padded title": lambda text: "Yields,,,\nSource:,ECB,,\nRows:,40,,\n,,,\n" + text,
    "dated title": lambda text: "2021-05-01\nExported,2021-05-01\n" + text,
    "comments": lambda text: '# a 5" disk\n# made by, a, b, c\n' + among(text, "# break\n"),
    "notes below": lambda text: text + "\nSource: ECB, 2021\n1) Provisional\n",
    "statistics below": lambda text: text + "Average,1.5,2.5,3.5\n",
    "empty rows": lambda text: "\n\n" + among(text, "\n,,,\n  \n") + ",,,\n\n",
    "empty columns": lambda text: "".join(f",{r.replace(',', ',,')},\n" for r in text.split()),
    "repeated header": lambda text: among(text, "date,DE,FR,US\n"),
    "units": lambda text: below_header(text, ",%,bp,index"),
    "groups": lambda text: ",Europe,,America\n" + text,
    "numbered columns": lambda text: ",1,2,3\n" + text,
    "no final line end": str.rstrip,
    "all quoted": lambda text: '"' + text.rstrip().replace(",", '","').replace("\n", '"\n"') + '"',
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(clean, read, same, layout):
    same(read(LAYOUTS[layout](spell(clean))), clean)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_without_dates(clean, read, same, layout):
    text = LAYOUTS[layout](spell(clean, date=lambda day: str(clean.index.get_loc(day) + 1)))
    same(read(text.replace("date,", "no,")), clean.set_axis(pd.RangeIndex(1, 41, name="row")))


def test_only_numbers(clean, read, same):
    undated = clean.set_axis(pd.RangeIndex(1, 41, name="row"))
    same(read(clean.to_csv(index=False)), undated)
    same(read("Yields\n" + clean.to_csv(index=False) + "Total,1,2\nSource: ECB\n"), undated)
    same(
        read(clean.to_csv(index=False, header=False)), undated.set_axis(["y1", "y2", "y3"], axis=1)
    )
    same(read(clean.to_csv(), date_column="none"), undated)


@pytest.mark.parametrize("position", range(4))
@pytest.mark.parametrize("label", ["", "no", "Unnamed: 0"])
def test_row_numbers_and_the_date_anywhere(clean, read, same, position, label):
    frame = clean.reset_index(drop=True)
    frame.insert(position, "when", clean.index)
    same(read(frame.to_csv(index_label=label)), clean)


def test_row_names_as_r_writes_them(clean, read, same):
    same(read(clean.to_csv(sep=" ", index_label=False)), clean)


def test_columns_of_text_are_left_out_and_named(clean, read, same):
    reading = read(clean.assign(weekday=clean.index.day_name(), dead="#N/A").to_csv())
    same(reading, clean)
    assert "weekday (text); dead (no values)" in reading.summary


def test_yfinance_headers(clean, read, same):
    prices = pd.concat({"Close": clean, "Volume": clean * 2}, axis=1, names=["Price", "Ticker"])
    prices = prices.rename_axis("Date")
    same(read(prices.to_csv()), clean)
    same(read(prices.swaplevel(axis=1).sort_index(axis=1).to_csv()), clean)
    same(read(prices[["Close"]].to_csv()), clean)
    same(read(prices.to_csv(), field="volume"), clean * 2)
    assert list(read(prices.to_csv(), columns="de,DE Volume").panel) == ["DE", "DE Volume"]


def test_datastream_header(clean, read, same):
    head = "Start,04/01/2021\nEnd,26/02/2021\nFrequency,D\nName,DE,FR,US\n"
    head += "Code,BD(RY),FR(RY),US(RY)\nCURRENCY,E,E,U$\n"
    text = head + spell(clean, date="%d/%m/%Y").partition("\n")[2]
    same(read(text), clean)
    assert list(read(text, header_row=5).panel) == ["BD(RY)", "FR(RY)", "US(RY)"]


def test_bloomberg_header(clean, read, same):
    text = spell(clean).replace("date,DE,FR,US", ",DE,FR,US\nDates,PX_LAST,PX_LAST,PX_LAST")
    same(read(text), clean)


def test_blocks_with_their_own_dates_are_matched_by_date(clean, read, same):
    short = clean.drop(clean.index[5])
    blocks = [(short if name == "FR" else clean)[name].reset_index() for name in clean]
    body = pd.concat(blocks, axis=1).to_csv(index=False, header=False)
    text = "DE,,FR,,US,\n" + "Date,PX_LAST," * 2 + "Date,PX_LAST\n" + body
    same(read(text, missing="drop"), short)


def test_eurostat_with_dates_across(clean, read, same):
    across = clean[::-1].rename(index=lambda day: f"{day:%YM%mD%d} ", columns="MCBY,{}".format).T
    same(read(across.to_csv(sep="\t", index_label="int_rt,geo\\time")), clean)


@pytest.mark.parametrize("order", [["date", "name", "value"], ["name", "value", "date"]])
@pytest.mark.parametrize("by_series", [False, True])
def test_long_files(clean, read, same, order, by_series):
    long = clean.stack().rename_axis(["date", "name"]).rename("value").reset_index()
    long = long.sort_values("name", kind="stable") if by_series else long
    same(read(long[order].to_csv(index=False)), clean)
    same(read(long[order].assign(unit="pc").to_csv(date_format="%d/%m/%Y")), clean)
    same(read(long[order].to_csv(index=False, header=False), columns="us"), clean[["US"]])


def test_long_file_with_fields_closing_hours_and_a_stray_spelling(clean, read, same):
    long = clean.stack().rename_axis(["date", "ticker"]).rename("Close").reset_index()
    long["date"] += pd.to_timedelta(long["ticker"].map({"DE": 17, "FR": 18, "US": 22}), "h")
    long.loc[0, "ticker"] = "de "
    text = long.assign(Open=-long["Close"]).to_csv(index=False)
    same(read(text), clean)
    same(read(text, field="open"), -clean)


def test_archives(clean, read, same):
    same(read(gzip.compress(spell(clean).encode())), clean)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("yields.csv", spell(clean))
    same(read(packed.getvalue()), clean)


def test_years_across_as_the_world_bank_writes_them(clean, read, same):
    clean.index = pd.date_range("1980-01-01", periods=40, freq="YS", name="date", unit="us")
    across = clean.set_axis(clean.index.year).T
    across.insert(0, "Indicator Name", "Real interest rate")
    same(read("Data Source,WDI\n\n" + across.to_csv(index_label="Country Code")), clean)


@pytest.mark.parametrize(
    "title", ["Yields,daily,close,mid", "2021-05-05,40", "Export date,a,b,c\n"]
)
@pytest.mark.parametrize("label", ["", "when", "date"])
def test_a_title_as_wide_as_the_header(clean, read, same, title, label):
    same(read(f"{title}\n{clean.to_csv(index_label=label)}\n1,Provisional\n"), clean)


def test_columns_are_found_in_any_row_of_the_header(clean, read, same):
    text = below_header(spell(clean), "Code,bd10,fr10,us10")
    same(read(text, columns="US10"), clean[["US"]].set_axis(["us10"], axis=1))


def test_other_columns_about_the_date_are_not_series(clean, read, same):
    wider = clean.assign(year=2021)
    wider.insert(1, "settled", clean.index + pd.Timedelta(days=2))
    same(read(wider.to_csv()), clean)


def test_one_column_with_decimal_commas(read):
    assert read("A\n1,5\n2,25\n", decimal="comma").panel["A"].tolist() == [1.5, 2.25]
