import pandas as pd
import pytest

from spillovers.datasets import markets


@pytest.mark.parametrize(
    ("load", "peak"),
    [
        (markets.load_vix, "2008-11-20"),
        (markets.load_brent, "2008-07-03"),
        (markets.load_eurostoxx, "2000-03-06"),
        (markets.load_eonia, "2001-04-17"),
    ],
)
def test_each_series_peaks_on_its_known_day(real_data, load, peak):
    series = load().loc[:"2016"]
    assert series.idxmax() == pd.Timestamp(peak)
    assert list(series.index) == list(pd.bdate_range(series.index[0], series.index[-1]))


def test_short_rates_carry_the_right_currency(real_data):
    rates = markets.load_short_rates()
    assert list(rates.columns) == ["EUR", "GBP", "USD"]
    in_2019 = rates.loc["2019"].mean()
    assert in_2019["EUR"] < 0 < in_2019["GBP"] < 1 < 2 < in_2019["USD"]
