"""Both samplers of magnitude restrictions against SciPy's SLSQP, at 12 series on one core."""

import time
import warnings

import numpy as np
from harness import Row, peak_megabytes, seconds
from scipy.optimize import minimize

import spillovers as sp
from spillovers.identification.admissible import symmetric_factor
from spillovers.identification.nearest_rotation import nearest_rotation

N, TARGETS = 12, 15
# Keeping this many draws for every day would take 1.2 GB.
DAILY_DRAWS = 250
OFF = ~np.eye(N, dtype=bool)


def yield_like_covariance(n=N):
    """A common factor and a core-against-periphery one, with unequal volatilities."""
    rng = np.random.default_rng(0)
    loadings = np.column_stack([rng.uniform(0.7, 1, n), np.linspace(-0.4, 0.6, n)])
    scale = np.exp(rng.uniform(0, 1.2, n))
    return (loadings @ loadings.T + np.diag(rng.uniform(0.05, 0.3, n))) * np.outer(scale, scale)


def objective(impact, target):
    return ((impact / np.diag(impact) - target)[OFF] ** 2).sum()


def slsqp(start, target):
    """Problem (A.1) as printed: the entries of Q are the unknowns, and Q Q' = I is a constraint."""
    upper = np.triu_indices(N)

    def orthogonal(q):
        return (q.reshape(N, N) @ q.reshape(N, N).T - np.eye(N))[upper]

    def inside(q):
        impact = start @ q.reshape(N, N)
        ratios = (impact / np.diag(impact))[OFF]
        return np.concatenate([1 - ratios, 1 + ratios])

    found = minimize(
        lambda q: objective(start @ q.reshape(N, N), target),
        np.eye(N).ravel(),
        method="SLSQP",
        constraints=[{"type": "eq", "fun": orthogonal}, {"type": "ineq", "fun": inside}],
        options={"maxiter": 500},
    )
    return found.fun if found.success else np.nan


def daily_index():
    """Ten years of daily windows: 12 bounded series and 3 leading ones, on the shared runner."""
    warnings.simplefilter("ignore", sp.UnstableWarning)
    y = sp.simulate_var(0.97 * np.eye(15), np.linalg.cholesky(yield_like_covariance(15)), 2809)
    rule = sp.Magnitude(leading=list(y.columns[:3]), draws=DAILY_DRAWS)
    return sp.RollingVAR(y, lags=1, window=200).fit().spillovers(12, rule)


def run():
    sigma = yield_like_covariance()
    start = symmetric_factor(np.linalg.cholesky(sigma))
    targets = np.random.default_rng(1).random((TARGETS, N, N))

    began = time.process_time()
    theirs = np.array([slsqp(start, target) for target in targets])
    baseline = (time.process_time() - began) / TARGETS
    solved = np.isfinite(theirs)
    ours = np.array([objective(nearest_rotation(start, t, np.ones((N, N)))[0], t) for t in targets])

    paper = seconds(lambda: sp.Magnitude("paper", draws=500).sample(sigma)) / 500
    chain = sp.Magnitude("uniform", draws=5000)
    effective = chain.mixing(sigma)["effective_draws"]
    uniform = seconds(lambda: chain.sample(sigma)) / effective

    began = time.perf_counter()
    peak = peak_megabytes("import bench_magnitude_restrictions as b; b.daily_index()")
    daily = time.perf_counter() - began
    return [
        Row(
            "Paper's sampler against SLSQP, a draw",
            baseline / paper,
            at_least=100,
            detail=f"{1e3 * paper:.2f} ms against {1e3 * baseline:.0f} ms",
        ),
        Row(
            "Its median objective over SLSQP's",
            np.median(ours[solved]) / np.median(theirs[solved]),
            at_most=1.05,
            detail=f"the same start and targets; SLSQP solved {solved.sum()} of {TARGETS}",
        ),
        Row(
            "Uniform sampler against SLSQP, an effectively independent draw",
            baseline / uniform,
            at_least=1000,
            detail=f"{1e6 * uniform:.0f} µs, for the entry of B that mixes worst",
        ),
        Row(
            "Peak memory of a daily index over ten years",
            peak,
            unit="MB",
            at_most=1000,
            detail=f"2,610 windows, 15 series, {DAILY_DRAWS} draws each, in {daily:.0f} s",
        ),
    ]
