"""What every fitted model offers, given its coefficients and covariances."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from spillovers.checks import check_integer, date_text
from spillovers.errors import SettingError, UnstableWarning
from spillovers.identification.base import MAX_HORIZON, Identification, resolve_identification
from spillovers.identification.blocks import BlockSpillovers, block_spillovers
from spillovers.measures.decomposition import moving_average
from spillovers.measures.result import Spillovers
from spillovers.measures.system import System


class Fit(ABC):
    """A fitted model. A subclass supplies `system`, and inherits every identification."""

    @property
    @abstractmethod
    def system(self) -> System:
        """Coefficients and covariances, date by date."""

    def spillovers(
        self,
        horizon: int = 10,
        identification: str | Identification = "generalized",
        *,
        jobs: int = 1,
        scheduler: str | None = None,
    ) -> Spillovers:
        """Decompose the forecast-error variance over `horizon` terms, 0 to horizon - 1.

        `identification` is "generalized", "cholesky", "symmetric" or "magnitude", or a rule with
        settings such as `Cholesky(order=[...])`.
        """
        rule = resolve_identification(identification)
        return rule.spillovers(self.system, horizon, jobs=jobs, scheduler=scheduler)

    def block_spillovers(
        self, blocks: Mapping[str, Iterable[Any]], horizon: int = 10, *, normalised: bool = True
    ) -> BlockSpillovers:
        """Spillovers from shocks that hit a whole block of series at once."""
        return block_spillovers(self.system, blocks, horizon, normalised=normalised)

    def impulse_responses(
        self,
        horizon: int = 10,
        identification: str | Identification = "generalized",
        date: Any = None,
    ) -> pd.DataFrame:
        """Responses to shocks of one standard deviation, at `date` (by default the last).

        Rows are the steps 0 to horizon - 1, and columns are (receiver, source) pairs.
        """
        system, rule = self.system, resolve_identification(identification)
        if rule.set_identified:
            raise SettingError(
                f"The {rule.name} identification gives a set of responses, not one. "
                "Use spillovers.structural_bands for their medians and bands."
            )
        row = -1 if date is None else system.dates.get_indexer([date])[0]
        if date is not None and row < 0:
            raise SettingError(
                f"The model has no estimate on {date}. Its dates run from "
                f"{date_text(system.dates[0])} to {date_text(system.dates[-1])}."
            )
        impact = rule.impact(system.sigma[row], system.names)
        horizon = check_integer("horizon", horizon, high=MAX_HORIZON)
        responses = moving_average(system.coefs[row], horizon, impact)
        pairs = pd.MultiIndex.from_product([system.names] * 2, names=["receiver", "source"])
        steps = pd.RangeIndex(horizon, name="step")
        return pd.DataFrame(responses.reshape(horizon, -1), steps, pairs)


def warn_unstable(system: System) -> None:
    """Say how many estimates are unstable. They are kept, and flagged in every result."""
    unstable = system.dates[~system.stable]
    if not len(unstable):
        return
    if system.time_varying:
        message = (
            f"{len(unstable):,} of {len(system.dates):,} estimates are unstable, the first on "
            f"{date_text(unstable[0])}. They are kept, and flagged in `stable`."
        )
    else:
        message = "The VAR is unstable: its shocks never die out. Consider first differences."
    warnings.warn(message, UnstableWarning, stacklevel=3)
