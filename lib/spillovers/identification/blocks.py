"""Shocks that hit a whole block of series at once (van der Zwan, 2023; van Roest, 2024)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from spillovers.arrays import Array, diagonal, pieces
from spillovers.checks import check_integer, check_names, date_text, listing
from spillovers.errors import EstimationError, SettingError
from spillovers.identification.base import MAX_HORIZON
from spillovers.identification.point import Generalized
from spillovers.measures.decomposition import contributions, forecast_variance, normalise
from spillovers.measures.system import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Blocks = Mapping[str, Iterable[Any]]

# A direction with less than this share of a block's standardised variance is rounding error.
_RANK_TOLERANCE = 1e-12


def check_blocks(blocks: Blocks, names: Iterable[Any], normalised: bool = True) -> Array:
    """The matrix [series, block] of ones and zeros that says which block a series is in.

    Call it before a long fit, to learn early that the blocks do not suit the data.
    """
    if not isinstance(blocks, Mapping) or not blocks:
        raise SettingError(
            "blocks must give each block's name and its series, like "
            f"{{'core': ['DE', 'FR'], 'periphery': ['ES', 'IT']}}, not {blocks!r}."
        )
    series, labels = pd.Index(list(names)), pd.Index(list(blocks))
    members = np.zeros((len(series), len(labels)))
    for k, (label, wanted) in enumerate(blocks.items()):
        try:
            members[
                check_names(wanted if isinstance(wanted, Iterable) else [wanted], series), k
            ] = 1
        except SettingError as error:
            raise SettingError(f"In the block {label!r}: {error}") from None
    counts = members.sum(axis=1)
    if counts.max() > 1:
        twice = int(counts.argmax())
        raise SettingError(
            f"The blocks {listing(labels[members[twice] > 0])} overlap: each has {series[twice]}. "
            "Keep a series in one block."
        )
    if normalised and counts.min() == 0:
        raise SettingError(
            f"The blocks leave out {listing(series[counts == 0], most=12)}. A normalised table "
            "needs every series in a block: add a block for the rest, or drop those series."
        )
    return members


def block_spillovers(
    system: System, blocks: Blocks, horizon: int = 10, *, normalised: bool = True
) -> "BlockSpillovers":
    """The share of each series' forecast-error variance that a block's errors jointly explain.

    With P the columns of the identity that pick the block, the share of series i is

        sum_h [Psi_h Sigma P (P' Sigma P)^-1 P' Sigma Psi_h']_ii / sum_h [Psi_h Sigma Psi_h']_ii.

    A block of one series gives the generalized share before it is normalised, and a block of all
    gives 100. Blocks are correlated, so their shares need not sum to 100: `normalised` scales them
    so that they do. Without it, the blocks may leave series out.

    Each date's Sigma is held over the horizon. For a GARCH model it is the next row's forecast.
    """
    members = check_blocks(blocks, system.names, normalised)
    horizon = check_integer("horizon", horizon, high=MAX_HORIZON)
    groups = [np.flatnonzero(column) for column in members.T]
    count, lags, n, _ = system.coefs.shape
    shares = np.empty((count, n, len(groups)))
    for part in pieces(count, (2 * lags + 5) * n * n):
        coefs, sigma = system.coefs[part], system.sigma[part]
        impact = np.concatenate([_joint_impact(sigma, group) for group in groups], axis=-1)
        with np.errstate(over="ignore", invalid="ignore"):
            parts = contributions(coefs, impact, horizon) @ members[np.concatenate(groups)]
            if normalised:
                shares[part] = normalise(parts)
            else:
                shares[part] = 100 * parts / forecast_variance(coefs, sigma, horizon)[..., None]
    if (failed := ~np.isfinite(shares).all(axis=(1, 2))).any():
        raise EstimationError(
            f"The block shares of {date_text(system.dates[failed][0])} overflow at horizon "
            f"{horizon}, because that VAR explodes. Use a shorter horizon."
        )
    return BlockSpillovers(shares, pd.Index(list(blocks)), members, system, horizon, normalised)


def _joint_impact(sigma: Array, group: np.ndarray) -> Array:
    """B [date, N, member] with B B' = Sigma P (P' Sigma P)^-1 P' Sigma."""
    scale = np.sqrt(diagonal(sigma)[:, None, group])
    loadings = sigma[:, :, group] / scale
    correlation = loadings[:, group] / np.swapaxes(scale, 1, 2)
    try:
        root = np.linalg.cholesky(correlation)
        if diagonal(root).min() ** 2 > 1e4 * _RANK_TOLERANCE:
            return loadings @ np.swapaxes(np.linalg.inv(root), 1, 2)
    except np.linalg.LinAlgError:
        pass
    # A FAVAR's factor is a combination of its series: project on what the block spans.
    values, vectors = np.linalg.eigh(correlation)
    values = np.where(values > _RANK_TOLERANCE * values[:, -1:], values, np.inf)
    return loadings @ vectors / np.sqrt(values)[:, None, :]


@dataclass(frozen=True, eq=False, repr=False)
class BlockSpillovers:
    """Variance shares in percent, `shares[date, receiver, block]`, and their measures.

    As in `Spillovers`, each measure gains a date axis for a time-varying model, and `table` is
    then the mean over the dates.
    """

    shares: Array
    blocks: pd.Index
    #: An array [series, block], with 1 where the series is in the block.
    members: Array
    system: System
    horizon: int
    normalised: bool = True

    @property
    def table(self) -> pd.DataFrame:
        """The shares without margins. Rows receive and blocks send."""
        receivers = self.system.names.rename("receiver")
        return pd.DataFrame(self.shares.mean(axis=0), receivers, self.blocks.rename("block"))

    @property
    def received(self) -> Any:
        """What each series receives from the blocks that it is not in."""
        return self._label(self._crossing.sum(axis=2), "received", self.system.names)

    @property
    def transmitted(self) -> Any:
        """What each block sends to the series outside it. It is a sum, so it can pass 100."""
        return self._label(self._crossing.sum(axis=1), "transmitted", self.blocks)

    @property
    def total(self) -> Any:
        """The multiple-shock index, which is the mean of `received`."""
        return self._label(self._crossing.sum(axis=2).mean(axis=1), "total")

    @cached_property
    def ordinary_between(self) -> Any:
        """The ordinary generalized index, with the spillovers within each block taken out."""
        shares = Generalized().spillovers(self.system, self.horizon).shares
        crossing = shares @ self.members * (1 - self.members)
        return self._label(crossing.sum(axis=2).mean(axis=1), "ordinary_between")

    def sent_by(self, block: str) -> Any:
        """A block's `transmitted`, split into the series outside it."""
        (k,) = check_names([block], self.blocks, "block")
        outside = self.members[:, k] == 0
        return self._label(self.shares[:, outside, k], block, self.system.names[outside])

    def summary(self) -> pd.DataFrame:
        """The table with its margins, and the index in the corner."""
        crossing = self._crossing.mean(axis=0)
        cells = np.column_stack([self.shares.mean(axis=0), crossing.sum(axis=1)])
        cells = np.vstack([cells, [*crossing.sum(axis=0), crossing.sum(axis=1).mean()]])
        return pd.DataFrame(cells, [*self.system.names, "Transmitted"], [*self.blocks, "Received"])

    def plot(self) -> "Figure":
        """Draw the index beside `ordinary_between`, or for a fixed model the table as bars."""
        from spillovers.plots.parts import block_plot

        return block_plot(self)

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.summary().to_string(float_format='%.1f')}"

    def _repr_html_(self) -> str:
        return f"<p>{self._heading()}</p>{self.summary().to_html(float_format='%.1f', border=0)}"

    @property
    def _crossing(self) -> Array:
        return self.shares * (1 - self.members)

    def _heading(self) -> str:
        span = f", mean of {len(self.shares):,} dates" if self.system.time_varying else ""
        scaling = "" if self.normalised else ", not normalised"
        return (
            f"Block spillovers in percent ({self.system.model}, horizon {self.horizon}{scaling}"
            f"{span}). Rows receive. Index {np.mean(self.total):.2f}"
        )

    def _label(self, values: Array, name: str, columns: pd.Index | None = None) -> Any:
        if not self.system.time_varying:
            return values.item() if columns is None else pd.Series(values[0], columns, name=name)
        if columns is None:
            return pd.Series(values, self.system.dates, name=name)
        return pd.DataFrame(values, self.system.dates, columns)
