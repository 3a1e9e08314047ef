"""The rolling index of the 19 daily series, beside PyPI's pyconnectedness."""

import time
import warnings

import numpy as np
import pandas as pd
from harness import Row, in_turns, seconds
from pyconnectedness import dynamic_connectedness

import spillovers as sp


def ours(y: pd.DataFrame) -> pd.Series:
    return sp.RollingVAR(y, lags=2, window=200).fit().spillovers(horizon=10).total


def run() -> list[Row]:
    warnings.simplefilter("ignore")
    y = sp.datasets.load_equities("daily_volatility")
    fast = seconds(lambda: ours(y))
    start = time.process_time()
    theirs = dynamic_connectedness(y, 200, 10, method="generalized", lags=2).total
    slow = time.process_time() - start
    gap = np.abs(ours(y).to_numpy() - np.asarray(theirs)).max()
    longer = pd.DataFrame(np.tile(y, (10, 1)))
    once, tenfold = in_turns(lambda: ours(longer), lambda: [ours(y) for _ in range(10)], rounds=3)
    return [
        Row(
            "Rolling index, against pyconnectedness",
            slow / fast,
            at_least=40,
            detail=f"{fast:.2f} s against {slow:.1f} s",
        ),
        Row("Largest gap between the two indices", gap, "points", at_most=1e-6),
        Row(
            "Time at ten times the rows",
            10 * once / tenfold,
            at_most=12,
            detail=f"{(len(longer) - 199) / (len(y) - 199):.1f} times the windows",
        ),
    ]
