"""The VAR refitted on a window that moves through the sample."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from spillovers.arrays import Array, pieces
from spillovers.checks import check_integer, check_memory, date_text
from spillovers.errors import DataError
from spillovers.measures.system import System
from spillovers.models.base import Fit, warn_unstable
from spillovers.models.lags import choose_lags
from spillovers.models.least_squares import fit_var
from spillovers.models.overlap import SHORTEST, fit_run, run_length
from spillovers.models.sample import Sample, degenerate


class RollingVAR:
    """A `VAR` on each run of `window` rows, lags included, dated by its last row.

    The first window starts on the first row, and each next one `step` rows later. A criterion
    for `lags` picks one order on the whole sample. The other arguments are those of `VAR`.
    """

    def __init__(
        self,
        y: Any,
        lags: int | str = 1,
        window: int = 200,
        *,
        step: int = 1,
        constant: bool = True,
        exog: Any = None,
        max_lags: int | None = None,
    ) -> None:
        self.sample = Sample.check(y, exog, constant)
        self.window, self.step = check_integer("window", window), check_integer("step", step)
        if self.window > len(self.sample.y):
            raise DataError(
                f"The window has {window} rows and the data only {len(self.sample.y)}. "
                "Use a shorter window."
            )
        self.lags = choose_lags(self.sample, lags, max_lags, rows=self.window)
        self.sample.require_rows(self.lags, self.window, "The window")

    def fit(self) -> "RollingFit":
        """Estimate every window. Unstable ones are kept, flagged and counted in a warning."""
        sample, lags = self.sample, self.lags
        y, exog = self._windows(sample.values), sample.exog_values
        x = None if exog is None else self._windows(exog)
        count, _, n = y.shape
        remedy = "Use a larger step, or fewer series or lags."
        check_memory(8 * count * (lags + 2) * n * n, f"A model of {count:,} windows", remedy)
        coefs, sigma = np.empty((count, lags, n, n)), np.empty((count, n, n))
        left = self._fit_runs(coefs, sigma) if self.window >= SHORTEST else np.arange(count)
        for piece in pieces(len(left), self.window * (sample.regressors(lags) + 4 * n)):
            part = left[piece]
            found = fit_var(y[part], lags, sample.constant, None if x is None else x[part])
            if (bad := degenerate(found, y[part])).any():
                start = int(part[bad.argmax()]) * self.step
                raise sample.take(slice(start, start + self.window)).collinearity(lags)
            coefs[part], sigma[part] = found.coefs, found.sigma
        fit = RollingFit(sample, lags, self.window, self.step, coefs, sigma)
        warn_unstable(fit.system)
        return fit

    def _fit_runs(self, coefs: Array, sigma: Array) -> np.ndarray:
        """Fill in the well-conditioned windows, and return the positions of the others."""
        sample, lags, window, step = self.sample, self.lags, self.window, self.step
        y, exog = sample.values, sample.exog_values
        size = run_length(window - lags, step, sample.regressors(lags) + y.shape[1])
        done = np.zeros(len(coefs), dtype=bool)
        for first in range(0, len(coefs), size):
            run = slice(first, min(first + size, len(coefs)))
            rows = slice(first * step, (run.stop - 1) * step + window)
            x = None if exog is None else exog[rows]
            coefs[run], sigma[run], done[run] = fit_run(
                y[rows], lags, window, step, sample.constant, x
            )
        return np.flatnonzero(~done)

    def _windows(self, values: Array) -> Array:
        return np.swapaxes(sliding_window_view(values, self.window, axis=0), 1, 2)[:: self.step]


@dataclass(frozen=True, eq=False, repr=False)
class RollingFit(Fit):
    """A fitted `RollingVAR`: `coefs` is [window, lag, N, N] and `sigma_u` is [window, N, N]."""

    sample: Sample
    lags: int
    window: int
    step: int
    coefs: Array
    sigma_u: Array

    @cached_property
    def system(self) -> System:
        return System(
            self.sample.y.columns, self.dates, self.coefs, self.sigma_u, True, "rolling VAR"
        )

    @property
    def dates(self) -> pd.Index:
        """The last date of each window."""
        return self.sample.y.index[self.window - 1 :: self.step]

    @property
    def stable(self) -> pd.Series:
        """Whether each window's VAR is stable."""
        return pd.Series(self.system.stable, self.dates, name="stable")

    def rows(self, position: int) -> slice:
        """The rows of the sample in the window at this position."""
        start = range(len(self.coefs))[position] * self.step
        return slice(start, start + self.window)

    def summary(self) -> pd.Series:
        """The size and the stability of the model."""
        facts = {
            "series": self.sample.y.shape[1],
            "lags": self.lags,
            "rows a window": self.window,
            "windows": len(self.dates),
            "first date": date_text(self.dates[0]),
            "last date": date_text(self.dates[-1]),
            "unstable windows": int((~self.system.stable).sum()),
        }
        return pd.Series(facts, name="rolling VAR", dtype=object)

    def __repr__(self) -> str:
        return f"Rolling VAR\n{self.summary().to_string()}"
