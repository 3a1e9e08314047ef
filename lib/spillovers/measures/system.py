"""What every model hands to an identification: coefficients and covariances, date by date."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from spillovers.arrays import Array, Flags, pieces


def companion(coefs: Array) -> Array:
    """The VAR(1) form [..., pN, pN] of coefficients [..., lag, N, N]."""
    *stack, lags, n, _ = coefs.shape
    matrix = np.zeros((*stack, lags * n, lags * n))
    matrix[..., :n, :] = np.swapaxes(coefs, -3, -2).reshape(*stack, n, lags * n)
    matrix[..., n:, :-n] = np.eye((lags - 1) * n)
    return matrix


def largest_root(coefs: Array) -> Array:
    """The largest modulus among the companion matrix's eigenvalues. [...]."""
    if coefs.shape[-3] == 0:
        return np.zeros(coefs.shape[:-3])
    return np.abs(np.linalg.eigvals(companion(coefs))).max(axis=-1)


def is_stable(coefs: Array) -> Flags:
    """Whether `largest_root` is below one, mostly without computing eigenvalues. [...].

    A power of the companion matrix with a norm below one proves stability, and one whose trace
    exceeds its order proves the opposite. Squaring gets there some ten times sooner.
    """
    *stack, lags, n, _ = coefs.shape
    stable = np.ones(int(np.prod(stack)), dtype=bool)
    if lags == 0:
        return stable.reshape(stack)
    flat = coefs.reshape(-1, lags, n, n)
    for part in pieces(len(flat), 2 * (lags * n) ** 2):
        undecided = np.arange(part.start, part.stop)
        power = companion(flat[part])
        with np.errstate(all="ignore"):
            for _ in range(12):
                power = power @ power
                explodes = np.abs(np.einsum("kii->k", power)) > 2 * lags * n
                decided = explodes | (np.einsum("kij,kij->k", power, power) < 0.9)
                if decided.any():
                    stable[undecided[explodes]] = False
                    undecided, power = undecided[~decided], power[~decided]
                if not len(undecided):
                    break
            else:
                stable[undecided] = largest_root(flat[undecided]) < 1
    return stable.reshape(stack)


@dataclass(frozen=True, eq=False)
class System:
    """A reduced-form VAR at one date or many.

    `coefs` is [date, lag, N, N] and `sigma` is [date, N, N]; either may be a broadcast view.
    A fixed model has one date, the last of its sample, and `time_varying=False`.
    """

    names: pd.Index
    dates: pd.Index
    coefs: Array
    sigma: Array
    time_varying: bool = True
    model: str = "VAR"

    @cached_property
    def stable(self) -> Flags:
        """Whether the VAR is stable at each date."""
        if len(self.dates) > 1 and self.coefs.strides[0] == 0:
            return np.repeat(is_stable(self.coefs[:1]), len(self.dates))
        return is_stable(self.coefs)

    def take(self, rows: slice | np.ndarray) -> "System":
        """The system at the dates in these positions."""
        return replace(self, dates=self.dates[rows], coefs=self.coefs[rows], sigma=self.sigma[rows])
