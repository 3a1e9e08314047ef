"""The rolling index of the 19 daily series, beside PyPI's pyconnectedness."""

import warnings

import numpy as np
import pandas as pd
from harness import Row, in_turns
from pyconnectedness import dynamic_connectedness

import spillovers as sp


def ours(y: pd.DataFrame) -> tuple[object, sp.Spillovers]:
    fit = sp.RollingVAR(y, lags=2, window=200).fit()
    return fit, fit.spillovers(horizon=10)


def index(y: pd.DataFrame) -> np.ndarray:
    return ours(y)[1].total.to_numpy()


def theirs(y: pd.DataFrame) -> np.ndarray:
    return np.asarray(dynamic_connectedness(y, 200, 10, method="generalized", lags=2).total)


def run() -> list[Row]:
    warnings.simplefilter("ignore")
    y = sp.datasets.load_equities("daily_volatility")
    gap = np.abs(index(y) - theirs(y)).max()
    fast, slow = in_turns(lambda: index(y), lambda: theirs(y), rounds=3)
    longer = pd.DataFrame(np.tile(y, (10, 1)))
    # Short runs reuse each other's memory unless their results are kept. The long run cannot.
    once, reused, kept = in_turns(
        lambda: ours(longer),
        lambda: [index(y) for _ in range(10)],
        lambda: [ours(y) for _ in range(10)],
        rounds=9,
    )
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
            10 * once / reused,
            at_most=12,
            detail=f"{(len(longer) - 199) / (len(y) - 199):.1f} times the windows",
        ),
        Row("The same, when the short runs need new memory too", 10 * once / kept),
    ]
