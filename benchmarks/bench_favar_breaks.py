"""The Qu-Perron search against a numpy loop that refits every segment, and its memory."""

from functools import cache, partial

import numpy as np
from harness import Row, peak_megabytes, seconds

import spillovers as sp

LARGE = """
import numpy as np, spillovers as sp
y = sp.simulate_var(0.5 * np.eye(5), np.eye(5), 3001)
for change in ("both", "coefficients"):
    sp.QuPerron(y, trim=0.05, change=change).search(5)
"""


def refit_every_segment(values, shortest, breaks):
    """supLR by dynamic programming, with one least-squares fit for each admissible segment."""
    y, x = values[1:], np.column_stack([values[:-1], np.ones(len(values) - 1)])

    @cache
    def cost(start, end):
        a, b = x[start:end], y[start:end]
        residuals = b - a @ np.linalg.solve(a.T @ a, a.T @ b)
        return len(b) * np.linalg.slogdet(residuals.T @ residuals / len(b))[1]

    @cache
    def best(end, breaks):
        if breaks == 0:
            return cost(0, end)
        starts = range(breaks * shortest, end - shortest + 1)
        return min(best(start, breaks - 1) + cost(start, end) for start in starts)

    return cost(0, len(y)) - min(best(len(y), m) for m in range(1, breaks + 1))


def run():
    y = sp.simulate_var(0.5 * np.eye(10), np.eye(10), 161)
    search = partial(sp.QuPerron(y, trim=0.2, change="both").search, 3)
    loop = partial(refit_every_segment, y.to_numpy(), 32, 3)
    assert np.isclose(search().statistic, loop())
    ours, theirs = seconds(search, repeat=20), seconds(loop, repeat=5)
    model = sp.QuPerron(y, trim=0.2)
    test = seconds(partial(model.test, 499, brief=True), repeat=1)
    detail = f"{1000 * ours:.1f} ms against {1000 * theirs:.0f} ms"
    return [
        Row(
            "Break search, 10 series, 160 rows, against refitting each segment",
            theirs / ours,
            at_least=20,
            detail=detail,
        ),
        Row("Default break test at that size, 3 breaks, 499 draws", test, "s"),
        Row(
            "Memory of a break search, 5 series, 3,000 rows",
            peak_megabytes(LARGE),
            "MB",
            at_most=500,
        ),
    ]
