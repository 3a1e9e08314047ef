"""The path that `analyze`, `events` and `breaks` share: read a file, work, write a folder."""

import inspect
import shlex
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

import spillovers
from spillovers.cli import folder, options
from spillovers.cli.messages import echo, with_flags
from spillovers.cli.script import Script, Traced
from spillovers.errors import SettingError, SpilloversError, SpilloversWarning

if TYPE_CHECKING:
    import pandas as pd

EXPORTS = ("latex", "excel")


def _shared(
    context: typer.Context,
    file: options.File,
    out: options.Out = None,
    export: options.Export = None,
    columns: options.Columns = None,
    exog: options.Exog = None,
    start: options.Start = None,
    end: options.End = None,
    log: options.Log = False,
    diff: options.Diff = False,
    missing: options.Missing = "error",
    sheet: options.Sheet = None,
    date_format: options.DateFormat = None,
    date_column: options.DateColumn = None,
    decimal: options.Decimal = None,
    separator: options.Separator = None,
    encoding: options.Encoding = None,
    header_row: options.HeaderRow = None,
    na: options.Na = None,
    name_column: options.NameColumn = None,
    field: options.Field = None,
) -> None:
    """The parameters that `file_command` adds to a command's own."""


_SHARED = inspect.signature(_shared).parameters
_READING = [n for n in _SHARED if n not in ("context", "file", "out", "export", "log", "diff")]


def with_reading_flags(command: Callable[..., None], *but: str) -> Callable[..., None]:
    """Show Typer the reader's flags in place of the `**flags` that end `command`."""
    *own, _ = inspect.signature(command).parameters.values()
    return _signed(command, [*own, *(_SHARED[name] for name in _READING if name not in but)])


def _signed(
    command: Callable[..., None], parameters: Sequence[inspect.Parameter]
) -> Callable[..., None]:
    keywords = [p.replace(kind=p.KEYWORD_ONLY) for p in parameters]
    command.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in keywords}
    return command


def file_command(
    title: str, writes: Sequence[str]
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Make a command of `work(run, **own_flags)`, which fills the `Run` that is then written.

    `work` names its fitted model "fit", whose summary stands in if it adds no diagnostics.
    """

    def decorate(work: Callable[..., None]) -> Callable[..., None]:
        own = list(inspect.signature(work).parameters.values())[1:]

        def command(context: typer.Context, **flags: Any) -> None:
            # Click's parameter sources have no import that every version of Typer shares.
            sources = {name: context.get_parameter_source(name) for name in flags}
            typed = {name for name, how in sources.items() if how and how.name == "COMMANDLINE"}
            try:
                run = Run(work.__name__, title, flags, typed, writes)
                with warnings.catch_warnings():
                    warnings.simplefilter("always", SpilloversWarning)
                    warnings.showwarning = run.note
                    work(run, **{parameter.name: flags[parameter.name] for parameter in own})
                    run.finish()
            except SpilloversError as error:
                raise type(error)(with_flags(str(error), flags)) from error

        context, file, *rest = _SHARED.values()
        command.__name__, command.__doc__ = work.__name__, work.__doc__
        return _signed(command, [context, file, *own, *rest])

    return decorate


class Run:
    """One run of a command: its settings, its recorded calls, its report and its tables."""

    def __init__(
        self, name: str, title: str, flags: dict[str, Any], typed: set[str], writes: Sequence[str]
    ) -> None:
        self.name, self._flags, self._typed = name, flags, typed
        self.file: Path = flags["file"]
        self.out: Path = flags["out"] or Path("results", name)
        self.exports = [kind.lower() for kind in options.split(flags["export"]) or []]
        if unknown := set(self.exports) - set(EXPORTS):
            raise SettingError(f"--export takes latex, excel or both, not {min(unknown)!r}.")
        if flags["missing"].strip().lower() == "keep":  # --diff would drop the gaps uncounted
            raise SettingError("The models take no gaps, so --missing is error, drop or ffill.")
        workbook = ["results.xlsx"] * ("excel" in self.exports)
        folder.check_folder(self.out, [*writes, *workbook, "report.html", "result.json"], self.file)

        import matplotlib

        from spillovers.cli.outputs import Outputs
        from spillovers.report import Report

        matplotlib.use("Agg")
        #: The flags that bear on the result, for the report and result.json.
        self.settings = {k: v for k, v in flags.items() if k not in ("file", "out", "export")}
        self.settings["lags"] = options.parse_lags(flags["lags"])
        #: Headline numbers, for result.json.
        self.results: dict[str, Any] = {}
        self.report = Report(title, self.file.name)
        self.outputs = Outputs(self.exports)
        self.add_table = self.outputs.add_table
        self.script = Script()
        self.let, self.on = self.script.let, self.script.on
        self.sp = self.script.module(spillovers, "sp")
        self.wider: pd.DataFrame | None = None
        self._input: dict[str, Any] = {}

    def given(self, name: str) -> bool:
        """Whether the user typed this flag."""
        return name in self._typed

    def refuse(self, *names: str, because: str) -> None:
        """Declare flags that do not apply to this run. Typing one of them is an error."""
        for name in names:
            if self.given(name):
                raise SettingError(f"{options.flag(name)} does not apply here: {because}.")
            self.settings.pop(name, None)

    def say(self, text: str) -> None:
        echo(text)

    def note(self, message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        """Take a warning into the terminal, the report and result.json, once."""
        from spillovers.report import Note

        if issubclass(category, DeprecationWarning | FutureWarning | ResourceWarning):
            return
        note = Note(category.__name__, with_flags(str(message), self._flags))
        if note not in self.report.notes:
            self.report.notes.append(note)
            echo(f"Warning: {note.message}", err=True)

    def load(
        self, min_series: int = 2, beside: str | None = None
    ) -> "tuple[pd.DataFrame, pd.DataFrame | None]":
        """Read and transform the file, and advise on it. Returns the series and the controls.

        `beside` names further columns, which `wider` then holds together with the series.
        """
        from spillovers.checks import check_panel
        from spillovers.io import match_names, read_file
        from spillovers.report import advice

        how = {name: self._flags[name] for name in _READING if self.given(name)}
        if beside is not None:
            how["exog"] = ",".join(filter(None, [how.get("exog"), beside]))
        reading = read_file(self.file, **how)
        self._input = reading.details
        self.report.reading += reading.summary.splitlines()
        self.say(reading.summary)
        reader = Traced(self.script, lambda *_, **__: reading.panel, "sp.read_panel")
        data = self.let("data" if reading.exog else "y", reader(self.file.as_posix(), **how))
        data = self._transform(data, "data" if reading.exog else "y")
        y, exog = data, None
        if reading.exog:
            y = self.let("y", self.on(data).drop(columns=list(reading.exog)))
            extra = [] if beside is None else match_names(beside, reading.exog)
            if controls := [name for name in reading.exog if name not in extra]:
                exog = self.let("exog", self.on(data)[controls])
            if extra:
                self.wider = self.let("panel", self.on(data)[[*y.columns, *extra]])
        check_panel(y, min_series=min_series)
        quotes = reading.panel[y.columns]
        advice.advise_on_calendar(quotes)
        advice.advise_on_unit_roots(y)
        advice.advise_on_stale_quotes(quotes)
        advice.advise_on_bad_ticks(quotes)
        return y, exog

    def advise(self, fit: Any, rows: int | None = None) -> None:
        """Warn if the sample, or a window of `rows`, is short for the fit's parameters."""
        from spillovers.report.advice import advise_on_length

        what = "sample" if rows is None else "window"
        coefficients = fit.sample.regressors(fit.lags)
        advise_on_length(rows or len(fit.sample.y), fit.lags, coefficients, what)

    def finish(self) -> None:
        """Write every file, and say what was found."""
        from spillovers.report.sections import facts

        if "Diagnostics" not in self.report.sections:
            summary = self.script.named["fit"].summary()
            self.report.add("Diagnostics", facts(summary, f"The fitted {summary.name}."))
        self.report.code, self.report.command = str(self.script), self._command()
        files = self.outputs.files(self.name, self.report, self.settings, self._input, self.results)
        removed = folder.write_folder(self.out, files, self.file)
        self.say("\n".join(["", *self.report.alerts, self.report.finding, ""]))
        if removed:
            self.say(f"Removed the earlier run's {', '.join(removed)}.")
        self.say(f"Wrote {', '.join(files)}.\nOpen {self.out / 'report.html'}")

    def _transform(self, data: "pd.DataFrame", name: str) -> "pd.DataFrame":
        import numpy as np

        from spillovers.checks import date_text, listing
        from spillovers.errors import DataError

        log, diff = self._flags["log"], self._flags["diff"]
        if not (log or diff):
            return data
        changed = self.on(data)
        if log:
            bad = (data <= 0).loc[:, lambda cells: cells.any()]
            if bad.shape[1]:
                places = (f"{k} ({date_text(date)})" for k, date in bad.idxmax().items())
                raise DataError(
                    f"--log needs positive values, and there are others in {listing(places, 4)}. "
                    "Leave out --log, or those series or dates."
                )
            changed = self.script.module(np, "np").log(changed)
        if diff:
            changed = changed.diff().dropna()
        data = self.let(name, changed)
        what = "log changes" if log and diff else "logs" if log else "changes"
        controls = ", the controls too" if self._flags["exog"] else ""
        self.report.reading.append(f"The model uses {what}{controls}: {len(data):,} rows.")
        self.say(self.report.reading[-1])
        return data

    def _command(self) -> str:
        """The command line that repeats this run, wherever its output goes."""
        words = ["spillovers", self.name, self.file.as_posix()]
        for name, value in self._flags.items():
            if not self.given(name) or name in ("file", "out"):
                continue
            flag = options.flag(name)
            if isinstance(value, bool):
                words.append(flag if value else options.flag(f"no_{name}"))
            elif isinstance(value, list):
                words += [word for item in value for word in (flag, str(item))]
            else:
                words += [flag, *map(str, value if isinstance(value, tuple) else [value])]
        return shlex.join(words)
