"""The TVP-VAR filter with its spillovers, against numpy that knows the Kronecker structure."""

import tracemalloc
import warnings
from functools import partial

import numpy as np
import pandas as pd
from harness import Row, in_turns, peak_megabytes, seconds

import spillovers as sp

LAGS, HORIZON, TRAINING, KAPPA1, KAPPA2 = 2, 10, 250, 0.99, 0.98
ROWS = 6_337  # as many as the yield panel


def panel(series: int, rows: int) -> pd.DataFrame:
    return sp.simulate_var(0.2 * np.eye(series) + 0.1 / series, np.eye(series) + 0.2, rows)


def library(y: pd.DataFrame, variant: str = "equations") -> np.ndarray:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sp.UnstableWarning)
        fit = sp.TVPVAR(y, LAGS, (KAPPA1, KAPPA2), training=TRAINING, variant=variant).fit()
    return fit.spillovers(HORIZON).total.to_numpy()


def numpy_loop(data: pd.DataFrame, stacked: bool = False) -> np.ndarray:
    """The same index. It never forms I kron z', works in place and keeps no state covariance.

    With `stacked`, only the filter loops, and all dates are decomposed together afterwards.
    """
    y = data.to_numpy()
    lagged = [y[LAGS - lag : len(y) - lag] for lag in range(1, LAGS + 1)]
    x, y = np.column_stack([*lagged, np.ones(len(y) - LAGS)]), y[LAGS:]
    (n, k), x0, y0 = (y.shape[1], x.shape[1]), x[: TRAINING - LAGS], y[: TRAINING - LAGS]
    state = np.linalg.lstsq(x0, y0)[0].T
    resid = y0 - x0 @ state.T
    sigma = resid.T @ resid / (len(x0) - k)
    spread = np.linalg.inv(x0.T @ x0)
    cov = np.kron(sigma, (spread + spread.T) / 2)
    states, sigmas, index = np.empty((len(y), n, k)), np.empty((len(y), n, n)), np.empty(len(y))
    for t, (z, target) in enumerate(zip(x, y, strict=True)):
        error = target - state @ z
        cov *= 1 / KAPPA1
        cross = (cov.reshape(-1, k) @ z).reshape(n * k, n)
        variance = z @ cross.reshape(n, k, n) + KAPPA2 * sigma
        variance += (1 - KAPPA2) * np.outer(error, error)
        root = np.linalg.inv(np.linalg.cholesky(variance))
        gain = cross @ root.T
        state = state + (gain @ (root @ error)).reshape(n, k)
        cov -= gain @ gain.T  # numpy makes this product exactly symmetric
        error = target - state @ z
        sigma = KAPPA2 * sigma + (1 - KAPPA2) * np.outer(error, error)
        if stacked:
            states[t], sigmas[t] = state, sigma
        else:
            index[t] = numpy_index(state, sigma)
    return numpy_index(states, sigmas) if stacked else index


def numpy_index(state: np.ndarray, sigma: np.ndarray) -> np.ndarray:
    n = sigma.shape[-1]
    first, second = state[..., :n], state[..., n : 2 * n]
    older = sigma / np.sqrt(sigma.diagonal(0, -2, -1))[..., None, :]
    newer = first @ older
    parts = older**2 + newer**2
    for _ in range(2, HORIZON):
        older, newer = newer, first @ newer + second @ older
        parts += newer**2
    return 100 - 100 * (parts.diagonal(0, -2, -1) / parts.sum(axis=-1)).mean(axis=-1)


def bytes_a_row(y: pd.DataFrame) -> float:
    tracemalloc.start()
    library(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / len(y)


def run() -> list[Row]:
    y, long = panel(10, ROWS), panel(10, 10 * ROWS)
    np.testing.assert_allclose(library(y), numpy_loop(y), atol=1e-8)
    rivals = partial(numpy_loop, y), partial(numpy_loop, y, stacked=True)
    ours, loop, stacked, longer = in_turns(
        partial(library, y), *rivals, partial(library, long), rounds=9
    )
    like_r = seconds(partial(library, y, "connectednessapproach"))
    weighted = seconds(lambda: sp.WeightedVAR(y, LAGS).fit().spillovers(HORIZON))
    job = "from bench_multiple_shocks import *; library(panel({}, {}))".format
    size = f"10 series, 2 lags, {ROWS:,} rows"
    return [
        Row(
            "TVP-VAR and spillovers against a numpy loop",
            loop / ours,
            at_least=3,
            detail=f"{ours:.2f} s against {loop:.2f} s; {size}",
        ),
        Row(
            "The same, if numpy decomposes all dates in one stack",
            stacked / ours,
            detail=f"{ours:.2f} s against {stacked:.2f} s",
        ),
        Row("The R package's variant, with spillovers", like_r, "s", detail=size),
        Row("Weighted VAR, with spillovers", weighted, "s", detail=size),
        Row("Time at ten times the rows", longer / ours, at_most=12),
        Row("Peak memory", peak_megabytes(job(10, ROWS)), "MB", at_most=400, detail=size),
        Row(
            "Memory a date",
            bytes_a_row(long) / 1000,
            "kB",
            at_most=10,
            detail=f"one state covariance takes {8 * 210**2 / 1000:.0f} kB",
        ),
        Row(
            "Peak memory, 30 series, 3,000 rows", peak_megabytes(job(30, 3000)), "MB", at_most=1000
        ),
    ]
