"""The bootstrap-after-bootstrap of Greenwood-Nimmo, Kočenda and Nguyen (2024), window by window."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from spillovers.arrays import Array, Flags
from spillovers.checks import check_choice, check_integer, check_memory
from spillovers.errors import SettingWarning
from spillovers.identification.base import (
    MAX_HORIZON,
    Identification,
    resolve_identification,
    unit_diagonal,
)
from spillovers.inference.resampling import (
    FUSED_RULES,
    DrawsExhausted,
    Resampling,
    Sampler,
    Window,
    decompose,
    windows,
)
from spillovers.measures.connectedness import total
from spillovers.measures.system import is_stable
from spillovers.models.base import Fit
from spillovers.parallel import Seed, date_key, resolve_seed, run_tasks, task_rng

#: How many times the bias is subtracted from each draw.
CORRECTIONS = {"none": 0, "paper": 1, "double": 2}
UNSTABLE_WINDOWS = ("skip", "carry", "draw")
MAX_DRAWS = 1_000_000


@dataclass(frozen=True, eq=False)
class Distribution:
    """One window's results, each [horizon, rule, ...]; `draws` has the draws in front."""

    estimate: Array
    bias: Array
    draws: Array
    #: The percentage of all attempts whose VAR was unstable.
    unstable: float
    #: For set identifications, the mean impact matrix of the first rule, with a unit diagonal.
    impact: Array | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """Everything but the data that a worker needs. `measure` maps shares to what is kept."""

    names: pd.Index
    horizons: tuple[int, ...]
    rules: tuple[Identification, ...]
    measure: Callable[[Array], Array]
    draws: int
    resampling: Resampling
    correction: str
    unstable_windows: str
    seed: int

    def distribution(self, window: Window) -> Distribution:
        """A first round of draws measures the bias, and a second has it subtracted.

        The random numbers depend on the seed and the window's date alone.
        """
        resampling = self.resampling
        if self.unstable_windows == "draw" and not is_stable(window.estimates.coefs):
            resampling = replace(resampling, unstable_draws="keep")
        sampler, stream = Sampler(window, resampling), partial(task_rng, self.seed)
        key, times = date_key(window.date), CORRECTIONS[self.correction]
        impacts: list[Array] = []
        draws = np.concatenate(list(self._round(sampler, stream(key, 2), impacts)))
        averaged = self.set_identified and not times
        estimate = draws.mean(axis=0) if averaged else self.estimate(window)
        bias = np.full(estimate.shape, np.nan)
        if times:
            first = sum(batch.sum(axis=0) for batch in self._round(sampler, stream(key, 1), []))
            bias = first / self.draws - estimate
            draws -= times * bias
        impact = np.sum(impacts, axis=0) / self.draws if impacts else None
        return Distribution(
            estimate, bias, draws, 100 * sampler.unstable / sampler.attempts, impact
        )

    @property
    def set_identified(self) -> bool:
        """Whether some rule draws its impact matrix."""
        return any(rule.set_identified for rule in self.rules)

    def estimate(self, window: Window) -> Array:
        """The measure at the window's own fit, as a mean over the set where a rule gives one."""
        rng = task_rng(self.seed, date_key(window.date), 0)
        found, copies = window.estimates, self.draws if self.set_identified else 1
        sigma = np.repeat(found.sigma[None], copies, axis=0)
        impacts = [rule.impact(sigma, self.names, rng) for rule in self.rules]
        return self.measure(decompose(found.coefs, impacts, self.horizons)).mean(axis=0)

    def _round(
        self, sampler: Sampler, rng: np.random.Generator, impact_sums: list[Array]
    ) -> Iterator[Array]:
        fused = {type(rule): key for key, rule in FUSED_RULES.items()}
        if all(type(r) in fused and getattr(r, "order", None) is None for r in self.rules):
            keys = [fused[type(rule)] for rule in self.rules]
            rules, shares = sorted(set(keys)), self.measure is not total
            for batch in sampler.decompositions(
                self.draws, rng, self.horizons, rules, shares=shares
            ):
                ordered = batch if keys == rules else batch[:, :, [rules.index(k) for k in keys]]
                yield self.measure(ordered) if shares else ordered
            return
        # Rotations have a stream of their own, so every rule sees the same resampled rows.
        (rotations,) = rng.spawn(1)
        for coefs, sigma in sampler.refits(self.draws, rng):
            impacts = [rule.impact(sigma, self.names, rotations) for rule in self.rules]
            if self.set_identified:
                impact_sums.append(unit_diagonal(impacts[0]).sum(axis=0))
            yield self.measure(decompose(coefs, impacts, self.horizons))


def make_plan(
    fit: Fit,
    horizons: Sequence[int],
    identifications: Sequence[str | Identification],
    measure: Callable[[Array], Array],
    *,
    draws: int,
    scheme: str,
    block: int | None,
    correction: str | None,
    unstable_draws: str | None,
    unstable_windows: str | None,
    otherwise: str,
    seed: Seed,
) -> Plan:
    """Check the settings, and fill in those that were left to the identification.

    `otherwise` is the rule for unstable windows when their draws are not kept.
    """
    windows(fit)
    rules = tuple(resolve_identification(rule) for rule in identifications)
    drawn = any(rule.set_identified for rule in rules)
    ends = sorted({check_integer("horizon", h, high=MAX_HORIZON) for h in horizons})
    draws, names = check_integer("draws", draws, low=2, high=MAX_DRAWS), fit.system.names
    cells = len(ends) * len(rules) * (1 if measure is total and not drawn else len(names) ** 2)
    check_memory(32 * draws * cells, f"A window of {draws:,} draws", "Use fewer draws.")
    if draws < 20:
        message = f"With {draws} draws, bands and probabilities are mostly noise. Use 1,000."
        warnings.warn(message, SettingWarning, stacklevel=3)
    if unstable_draws is None:
        unstable_draws = "keep" if drawn else "redraw"
    if unstable_windows is None:
        unstable_windows = "draw" if unstable_draws == "keep" else otherwise
    if correction is None:
        correction = "none" if drawn else "paper"
    return Plan(
        names,
        tuple(ends),
        rules,
        measure,
        draws,
        Resampling(scheme, block, unstable_draws),
        check_choice("correction", correction, CORRECTIONS),
        check_choice("unstable_windows", unstable_windows, UNSTABLE_WINDOWS),
        resolve_seed(seed),
    )


def sources(stable: Flags, unstable_windows: str) -> Any:
    """For each window, the position of the one whose draws stand for it, or -1 for none."""
    own = np.where(stable | (unstable_windows == "draw"), np.arange(len(stable)), -1)
    return np.maximum.accumulate(own) if unstable_windows == "carry" else own


def draw_windows(
    fit: Fit,
    positions: Sequence[int],
    plan: Plan,
    reduce: Callable[[Distribution], Any] | None = None,
    *,
    jobs: int,
    scheduler: str | None,
) -> Iterator[Any]:
    """For each position in turn, its `Distribution` after `reduce`, or its `DrawsExhausted`."""
    # A task of about 4,000 draws outweighs its own dispatch, and still ends within a moment.
    size = 1 if plan.set_identified else min(16, max(1, 4000 // plan.draws))
    remaining = windows(fit, positions)
    tasks = iter(lambda: list(islice(remaining, size)), [])
    for results in run_tasks(
        partial(_task, plan, reduce),
        tasks,
        jobs=jobs,
        scheduler=scheduler,
        label="Bootstrap",
        total=-(-len(positions) // size),
    ):
        yield from results


def _task(
    plan: Plan, reduce: Callable[[Distribution], Any] | None, task: list[Window]
) -> list[Any]:
    results: list[Any] = []
    for window in task:
        try:
            found = plan.distribution(window)
        except DrawsExhausted as error:
            results.append(error.with_traceback(None))
        else:
            results.append(found if reduce is None else reduce(found))
    return results
