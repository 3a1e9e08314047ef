"""Medians and bands for impacts, responses, shock sizes and shares, from one bootstrap."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from spillovers.arrays import Array, Flags, diagonal, pieces
from spillovers.checks import (
    check_choice,
    check_integer,
    check_memory,
    check_names,
    check_range,
    date_text,
)
from spillovers.errors import EstimationError, InputError, SettingError
from spillovers.identification.base import (
    MAX_HORIZON,
    Identification,
    resolve_identification,
    unit_diagonal,
)
from spillovers.inference.resampling import Resampling, Window, resample, windows
from spillovers.measures.bands import BOUNDS, Bands, quantiles, summarise
from spillovers.measures.counterfactual import counterfactual_shares
from spillovers.measures.decomposition import contributions, moving_average
from spillovers.measures.result import Spillovers
from spillovers.measures.system import System, is_stable
from spillovers.models.base import Fit
from spillovers.parallel import Seed, date_key, resolve_seed, run_tasks, task_rng


def structural_bands(
    fit: Fit,
    identification: str | Identification = "magnitude",
    *,
    draws: int = 1000,
    level: float = 68,
    scheme: str = "residual",
    block: int | None = None,
    seed: Seed = 0,
    jobs: int = 1,
    scheduler: str | None = None,
) -> "StructuralBands":
    """Refit a fixed or rolling VAR on resampled errors, and identify each refit once.

    This is Appendix A of De Santis and Zimic (2017). Unstable windows and draws are kept and
    flagged, and no bias is removed. Under magnitude restrictions the bands hold identification
    uncertainty as well as that of estimation, and the medians depend on the sampler.

    The refits depend on the seed and the date alone, so two identifications see the same ones.
    `scheme` and `block` are those of `bootstrap`, which needs less memory if shares are enough.
    """
    rule, tasks = resolve_identification(identification), windows(fit)
    draws, level = check_integer("draws", draws), check_range("level", level, 0, 100)
    system = fit.system
    count, lags, n, _ = system.coefs.shape
    size = 8 * count * draws * (lags + 3) * n * n
    check_memory(size, "Keeping every draw", "Use a larger step or fewer draws.")
    coefs, impacts = np.empty((count, draws, lags, n, n)), np.empty((count, draws, n, n))
    stable = np.empty((count, draws), dtype=bool)
    resampling = Resampling(scheme, block, unstable_draws="keep")
    draw = partial(_draw, rule, system.names, resampling, draws, resolve_seed(seed))
    results = run_tasks(draw, tasks, jobs=jobs, scheduler=scheduler, label="Drawing", total=count)
    for k, result in enumerate(results):
        coefs[k], impacts[k], stable[k] = result
    return StructuralBands(system, rule, level, coefs, impacts, stable)


def _draw(
    rule: Identification,
    names: pd.Index,
    resampling: Resampling,
    draws: int,
    seed: int,
    window: Window,
) -> tuple[Array, Array, Flags]:
    rng = task_rng(seed, date_key(window.date))
    coefs, sigma = resample(window, draws, rng, resampling)
    try:
        return coefs, rule.impact(sigma, names, rng), is_stable(coefs)
    except InputError as error:
        raise type(error)(f"In a draw for {date_text(window.date)}: {error}") from None


@dataclass(frozen=True, eq=False, repr=False)
class StructuralBands:
    """Draws of `coefs` [date, draw, lag, N, N] and of `impacts` [date, draw, N, N].

    Each band is a frame whose first column level is "lower", "median" and "upper".
    """

    system: System
    rule: Identification
    level: float
    coefs: Array
    impacts: Array
    #: Whether each draw's VAR is stable, [date, draw].
    stable_draws: Flags
    _linkages: dict[int, Array] = field(default_factory=dict, init=False)

    def impact(self) -> pd.DataFrame:
        """By date, what each receiver does on impact when a shock moves its source by one."""
        values = [quantiles(unit_diagonal(draws), self.level) for draws in self.impacts]
        return self._frame(values, self.system.dates)

    def shock_sizes(self) -> pd.DataFrame:
        """By date, each shock's standard deviation: its impact on its own series."""
        values = [quantiles(diagonal(draws), self.level) for draws in self.impacts]
        return self._frame(values, self.system.dates)

    def responses(self, horizon: int = 20, date: Any = None, shock: str = "unit") -> pd.DataFrame:
        """Responses at the steps 0 to horizon - 1, in the window that ends on `date` (the last).

        A "unit" shock moves its own series by one on impact; "sd" is one standard deviation.
        """
        horizon = check_integer("horizon", horizon, high=MAX_HORIZON)
        row = -1 if date is None else self._position(date)
        impacts = self.impacts[row]
        check_memory(32 * horizon * impacts.size, "These responses", "Use a shorter horizon.")
        if check_choice("shock", shock, ("unit", "sd")) == "unit":
            impacts = unit_diagonal(impacts)
        values = quantiles(moving_average(self.coefs[row], horizon, impacts), self.level)
        return self._frame(np.swapaxes(values, 0, 1), pd.RangeIndex(horizon, name="step"))

    def spillovers(self, horizon: int = 10) -> Spillovers:
        """Mean shares with bands. The draws are kept, so `within` and `between` have bands too."""
        nothing = np.zeros(len(self.system.names), dtype=bool)
        return self._result(horizon, 0, nothing, nothing)

    def counterfactual(
        self, fixed: str, horizon: int = 10, *, base: Any = None, group: Iterable[Any] | None = None
    ) -> Spillovers:
        """`spillovers` with the "shocks", the "linkages" or "both" held as they were at `base`.

        Shocks are the standard deviations, and linkages the responses to unit shocks at every
        step. `base` is a date, by default the first. `group` names the sources whose shocks or
        outgoing linkages are held; by default all. Draw d of a date meets draw d of the base.
        """
        check_choice("fixed", fixed, ("shocks", "linkages", "both"))
        names = self.system.names
        if len(self.system.dates) < 2:
            raise SettingError("A counterfactual compares two dates, so it needs a RollingVAR.")
        held = np.zeros(len(names), dtype=bool)
        held[check_names(names if group is None else group, names)] = True
        row = 0 if base is None else self._position(base)
        return self._result(horizon, row, held & (fixed != "shocks"), held & (fixed != "linkages"))

    def __repr__(self) -> str:
        count, draws = self.stable_draws.shape
        return (
            f"{self.level:g}% bands ({self.system.model}, {self.rule.name}): {draws:,} draws at "
            f"{count:,} date(s). Unstable, and kept: {(~self.system.stable).sum():,} date(s) and "
            f"{1 - self.stable_draws.mean():.0%} of the draws."
        )

    def _result(self, horizon: int, base: int, linkages: Flags, sizes: Flags) -> Spillovers:
        horizon = check_integer("horizon", horizon, high=MAX_HORIZON)
        draws = counterfactual_shares(
            self._unit_contributions(horizon), diagonal(self.impacts), base, linkages, sizes
        )
        summaries = [summarise(one, self.level) for one in draws]
        unstable = pd.Series(100 * (1 - self.stable_draws.mean(axis=1)), self.system.dates)
        impact = None
        if self.rule.structural:
            means = np.array([unit_diagonal(one).mean(axis=0) for one in self.impacts])
            impact = np.where(linkages, means[base], means.mean(axis=0))
        return Spillovers.of(
            self.system,
            draws.mean(axis=1),
            horizon,
            self.rule.name,
            mean_impact=impact,
            bands=Bands.stack(summaries, self.level, draws.shape[1]),
            draws=draws,
            diagnostics={"windows": unstable.to_frame("unstable_draws")},
        )

    def _unit_contributions(self, horizon: int) -> Array:
        """Summed squared responses to unit shocks, which all counterfactuals share."""
        if horizon not in self._linkages:
            self._linkages.clear()
            values = np.empty(self.impacts.shape)
            for k, date in enumerate(self.system.dates):
                for part in pieces(len(values[k]), 16 * values[0, 0].size):
                    unit = unit_diagonal(self.impacts[k, part])
                    with np.errstate(over="ignore", invalid="ignore"):
                        values[k, part] = contributions(self.coefs[k, part], unit, horizon)
                if not np.isfinite(values[k]).all():
                    raise EstimationError(
                        f"A draw for {date_text(date)} explodes, and its forecast variance "
                        f"overflows at horizon {horizon}. Use a shorter horizon."
                    )
            self._linkages[horizon] = values
        return self._linkages[horizon]

    def _position(self, date: Any) -> int:
        dates = self.system.dates
        position = int(dates.get_indexer(pd.Index([date]))[0]) if isinstance(date, Hashable) else -1
        if position < 0:
            raise SettingError(
                f"No window ends on {date}. The {len(dates):,} windows end from "
                f"{date_text(dates[0])} to {date_text(dates[-1])}; see `.system.dates`."
            )
        return position

    def _frame(self, values: Any, index: pd.Index) -> pd.DataFrame:
        """Label quantiles [row, bound, source] or [row, bound, receiver, source]."""
        values = np.asarray(values)
        axes = ["receiver", "source"][4 - values.ndim :]
        levels = [pd.Index(BOUNDS), *[self.system.names] * len(axes)]
        columns = pd.MultiIndex.from_product(levels, names=[None, *axes])
        return pd.DataFrame(values.reshape(len(index), -1), index, columns)
