"""What an identification is, and the path from a system to its spillovers."""

from abc import ABC, abstractmethod
from importlib import import_module
from typing import ClassVar

import numpy as np
import pandas as pd

from spillovers.arrays import Array, diagonal, pieces
from spillovers.checks import check_choice, check_integer, check_memory, date_text
from spillovers.errors import EstimationError
from spillovers.measures.decomposition import variance_shares
from spillovers.measures.result import Spillovers
from spillovers.measures.system import System

MAX_HORIZON = 10_000

_BY_NAME = {
    "generalized": ("point", "Generalized"),
    "cholesky": ("point", "Cholesky"),
    "symmetric": ("point", "SymmetricRoot"),
    "magnitude": ("magnitude", "Magnitude"),
}


def unit_diagonal(impact: Array) -> Array:
    """Scale each shock so that it moves its own series by one."""
    own = diagonal(impact)[..., None, :]
    return np.divide(impact, own, out=np.full(impact.shape, np.nan), where=own != 0)


class Identification(ABC):
    """A rule that turns the covariance of the errors into an impact matrix B, with u = B e."""

    name: ClassVar[str]
    #: Whether B B' = Sigma, so that the shocks are uncorrelated.
    structural: ClassVar[bool] = True
    #: Whether many matrices meet the rule, so that `impact` draws one of them.
    set_identified: ClassVar[bool] = False

    @abstractmethod
    def impact(
        self, sigma: Array, names: pd.Index, rng: np.random.Generator | None = None
    ) -> Array:
        """An impact matrix for each covariance of a stack [..., N, N]; column j is j's shock."""

    def spillovers(
        self, system: System, horizon: int, *, jobs: int = 1, scheduler: str | None = None
    ) -> Spillovers:
        """Decompose the system at each date. Only rules that draw need `jobs` or `scheduler`."""
        horizon = check_integer("horizon", horizon, high=MAX_HORIZON)
        count, lags, n, _ = system.coefs.shape
        check_memory(8 * count * n * n, "The table of every date", "Use fewer series or dates.")
        shares, impact_sum = np.empty((count, n, n)), np.zeros((n, n))
        for part in pieces(count, (2 * lags + 5) * n * n):
            impact = self.impact(system.sigma[part], system.names)
            with np.errstate(over="ignore", invalid="ignore"):
                shares[part] = variance_shares(system.coefs[part], impact, horizon)
            if self.structural:
                impact_sum += unit_diagonal(impact).sum(axis=0)
        if (failed := ~np.isfinite(shares).all(axis=(1, 2))).any():
            raise EstimationError(
                f"The VAR of {date_text(system.dates[failed][0])} explodes, and its forecast "
                f"variance overflows at horizon {horizon}. Use a shorter horizon."
            )
        mean_impact = impact_sum / count if self.structural else None
        return Spillovers.of(system, shares, horizon, self.name, mean_impact=mean_impact)


def resolve_identification(identification: "str | Identification") -> Identification:
    """The rule itself, or the rule of that name with its default settings."""
    if isinstance(identification, Identification):
        return identification
    module, name = _BY_NAME[check_choice("identification", identification, _BY_NAME)]
    return getattr(import_module(f"{__package__}.{module}"), name)()
