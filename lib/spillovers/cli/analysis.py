"""The work behind `spillovers analyze`: fit, identify, and lay out the result."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from spillovers.checks import check_integer, check_memory, date_text
from spillovers.cli import options
from spillovers.cli.command import Run
from spillovers.errors import SettingError, SettingWarning
from spillovers.identification.base import MAX_HORIZON
from spillovers.io import match_names
from spillovers.measures.result import Spillovers
from spillovers.report import Table, advice, frames, sections
from spillovers.report.model_notes import describe_fit

#: A longer file of measures by series or by pair is written only under --full.
LONG_FILE = 200_000


class Analysis:
    """One analysis. `run.settings` holds only the flags that apply, so the rest read as None."""

    def __init__(self, run: Run) -> None:
        self.run, self.settings = run, run.settings
        self.model: str = self.settings["model"]
        self.horizon = check_integer("horizon", self.settings["horizon"], high=MAX_HORIZON)
        self.work = self._take("jobs", "scheduler")
        check_integer("seed", self.settings["seed"], low=0)
        if self.work["jobs"] != -1:
            check_integer("jobs (or -1 for every core)", self.work["jobs"])
        if not self.settings.get("draws") and self.model != "svar-garch":
            self._drop_unused("seed", "jobs", "scheduler")

    def carry_out(self) -> None:
        run = self.run
        y, exog = run.load(beside=self.settings.get("factor_panel"))
        # Everything that can be refused is refused before the long work.
        blocks, events, rule = self._blocks(y), self._events(y), self._rule(y)
        model = self._model(y, exog)
        if self.model == "svar-garch":
            fitted = model.fit(**self._take("starts", "seed"), **self.work)
        else:
            fitted = model.fit()
        fit = run.let("fit", fitted)
        var = getattr(fit, "var", fit)
        run.advise(var, getattr(var, "window", None))
        run.results["lags"] = var.lags
        if "training" in self.settings:
            self.settings["training"] = fit.settings["training rows"]

        result = run.let("s", self._decompose(fit, rule))
        self._present(result, self._placed(events, result))
        if blocks:
            if self.model == "favar":
                blocks["factors"] = list(fit.factors.scores.columns)
            found = run.let("blocks", run.on(fit).block_spillovers(blocks, horizon=self.horizon))
            printed = Table(found.summary(), "", margins=(1, 1))
            run.add_table("blocks.csv", found.table, printed=printed)
            index = np.atleast_1d(found.total)
            path = pd.DataFrame({"date": result.dates, "total": index})
            run.add_table("blocks_total.csv", path, index=False, printed=False)
            run.results["block_total"] = index.mean()
            sections.blocks(run.report, found)
        run.results["model"] = fit.summary()
        describe_fit(run.report, fit, result, rule)

    def _take(self, *names: str) -> dict[str, Any]:
        return {name: self.settings.get(name) for name in names}

    def _drop_unused(self, *names: str) -> None:
        """These flags never change a result without draws, so they are no error; but say so."""
        typed = [options.flag(name) for name in names if self.run.given(name)]
        if typed:
            self.run.say(f"Nothing in this run is random or parallel: {', '.join(typed)} unused.")
        for name in names:
            del self.settings[name]
        self.work = {}

    def _model(self, y: pd.DataFrame, exog: pd.DataFrame | None) -> Any:
        sp, settings = self.run.sp, self.settings
        shared = {"lags": settings["lags"], "exog": exog, **self._take("max_lags")}
        if not settings["constant"]:
            shared["constant"] = False
        if self.model == "rolling" and settings["window"] is None:
            settings["window"] = 200
        own = self._take("window", "step", "decay", "forgetting", "training", "variant")
        if self.model == "favar":
            text = settings["factors"].strip().lower()
            own["factors"] = settings["factors"] = int(text) if text.isdecimal() else text
            own["panel"] = self.run.wider
        name = {
            "var": "VAR",
            "rolling": "RollingVAR",
            "weighted": "WeightedVAR",
            "tvp": "TVPVAR",
            "favar": "FAVAR",
            "svar-garch": "SVARGARCH",
            "dcc": "DCC",
        }[self.model]
        return getattr(sp, name)(y, **shared, **own)

    @property
    def _resamples(self) -> bool:
        if self.settings.get("identification") == "magnitude":
            return self.settings.get("scheme", "none") != "none"
        return bool(self.settings.get("draws"))

    def _rule(self, y: pd.DataFrame) -> Any:
        """The identification: its name, or an object if it has settings."""
        sp, settings = self.run.sp, self.settings
        if settings.get("order") is not None:
            order = match_names(settings["order"], list(y.columns), "--order")
            if self.model == "favar":
                raise SettingError("With --model favar, set the Cholesky order with --columns.")
            rule = self.run.let("rule", sp.Cholesky(order=order))
            rule.impact(np.eye(y.shape[1]), y.columns)
            return rule
        if settings.get("identification") != "magnitude":
            return settings.get("identification")
        own = {"sampler": settings["sampler"], "bounds": settings["bound"]}
        if settings["leading"] is not None:
            own["leading"] = match_names(settings["leading"], list(y.columns), "--leading")
        own["standardize"] = settings["standardize"] or None
        if not settings["standardize"]:
            advice.advise_on_scales(y)
        if not self._resamples:
            own |= self._take("draws", "level", "seed")
        return self.run.let("rule", sp.Magnitude(**own))

    def _decompose(self, fit: Any, rule: Any) -> Any:
        asked = {"horizon": self.horizon, "identification": rule}
        if not self._resamples:
            work = self.work if self.settings.get("draws") else {}
            return self.run.on(fit).spillovers(**asked, **work)
        asked |= self._take("draws", "level", "scheme", "correction", "unstable_windows", "seed")
        return self.run.sp.bootstrap(
            fit, **asked, block=self.settings.get("block_length"), **self.work
        )

    def _blocks(self, y: pd.DataFrame) -> dict[str, list[str]]:
        blocks: dict[str, list[str]] = {}
        for text in self.settings["block"] or []:
            # A name may start with "=", so the first character never separates.
            cut = text.find("=", 1)
            name = text[:cut].strip()
            if cut < 0 or not name:
                raise SettingError(f"Write a block as --block NAME=A,B, not as {text!r}.")
            if name in blocks or (name == "factors" and self.model == "favar"):
                raise SettingError(f"Two blocks are named {name!r}. Give each its own name.")
            blocks[name] = match_names(text[cut + 1 :], list(y.columns), f"--block {name}")
        if blocks:
            from spillovers.identification.blocks import check_blocks

            check_blocks(blocks, y.columns)
        return blocks

    def _events(self, y: pd.DataFrame) -> dict[Any, str]:
        events = {}
        for text in options.split(self.settings.get("events")) or []:
            date, _, label = (part.strip() for part in text.partition("="))
            dated = isinstance(y.index, pd.DatetimeIndex)
            try:
                place = pd.to_datetime(date, format="ISO8601") if dated else int(date)
                if pd.isna(place) or getattr(place, "tz", None):
                    raise ValueError(date)
            except ValueError:
                form = "dates such as 2008-09-15" if dated else "row numbers, as there are no dates"
                raise SettingError(f"--events takes {form}, not {date!r}.") from None
            events[place] = label or date_text(place)
        return events

    @staticmethod
    def _placed(events: dict[Any, str], result: Spillovers) -> dict[Any, str]:
        first, last = result.dates[[0, -1]]
        for date in [date for date in events if not first <= date <= last]:
            span = f"{date_text(first)} to {date_text(last)}"
            message = f"The event on {date_text(date)} is not marked: the index runs from {span}."
            warnings.warn(message, SettingWarning, stacklevel=2)
            del events[date]
        return events

    def _present(self, result: Spillovers, events: dict[Any, str]) -> None:
        run, mean = self.run, result.mean()
        run.add_table("table.csv", result.table, printed=Table(mean.summary(), "", margins=(2, 1)))
        run.add_table("total.csv", frames.total(result), index=False, printed=False)
        if result.impact is not None:
            run.add_table("impact.csv", result.impact)
        cells, full = result.shares.size, self.settings["full"]
        long = {"directional.csv": (frames.directional, cells // len(result.names))}
        if full or result.bands is not None:
            long["pairwise.csv"] = frames.pairwise, cells
        for name, (make, rows) in long.items():
            if full or rows <= LONG_FILE:
                check_memory(600 * rows, f"{name}, with {rows:,} rows,", "Leave out --full.")
                run.add_table(name, make(result), index=False, printed=False)
            else:
                run.say(f"{name} would have {rows:,} rows. Add --full to write it.")
        if result.time_varying:
            run.add_table("diagnostics.csv", frames.diagnostics(result), index=False, printed=False)
        scalars = {k: v for k, v in result.diagnostics.items() if np.isscalar(v)}
        run.results |= {"total": mean.total, "identification": result.identification, **scalars}
        run.report.finding = sections.finding(result)
        sections.spillovers(run.report, result, events)
        sections.impact(run.report, result)
