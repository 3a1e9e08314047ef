"""The ECB's country-level index of financial stress (CLIFS)."""

import pandas as pd

from spillovers.datasets.files import fetch


def load_stress() -> pd.DataFrame:
    """The index on a scale of 0 to 100, a row a month from 1996 to 2022, dated by its last day.

    The columns are AT BE DE ES FI FR IT NL PT; the file has neither Greece nor Ireland. The index
    combines stress in equity, bond and currency markets (Duprey, Klaus and Peltonen, 2017).
    """
    sheet = pd.read_excel(
        fetch("clifs.xlsx"), "EA", engine="calamine", index_col=0, skiprows=range(1, 5)
    )
    stress = sheet.filter(like="CLIFS.").rename(columns=lambda name: name.removeprefix("CLIFS."))
    months = pd.to_datetime(stress.index, format="%Y%b") + pd.offsets.MonthEnd()
    return stress.astype(float).set_axis(months.rename("date"))
