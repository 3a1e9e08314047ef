"""`spillovers events`: test given dates, or search for the days on which the index jumped."""

from typing import TYPE_CHECKING, Annotated

from spillovers.cli import options
from spillovers.cli.command import Run, file_command
from spillovers.errors import SettingError

if TYPE_CHECKING:
    from spillovers.inference.event_result import EventTests

_EVENTS = "The question"
Dates = Annotated[
    str | None, options.option("Events, as YYYY-MM-DD. Default: search.", _EVENTS, "D1,D2")
]
Leads = Annotated[str, options.option("Rows after the event to look at.", _EVENTS, "0,1")]
Reference = Annotated[
    int, options.option("Compare with the mean of so many days before.", _EVENTS, "DAYS")
]
MinChange = Annotated[
    float | None,
    options.option("Least change of the index: 0 with --dates, else 5.", _EVENTS, "PERCENT"),
]
Direction = Annotated[str, options.option("A rise or a fall.", _EVENTS, "up|down")]
Threshold = Annotated[float, options.option("Probability that counts.", _EVENTS, "PERCENT")]
Window = Annotated[int, options.option("Rows in each window, lags included.", None, "ROWS")]
Rule = Annotated[
    str, options.option("generalized, cholesky, symmetric or magnitude.", None, "RULE")
]
Scheme = Annotated[
    str, options.option("residual, parametric or block resampling.", options.DRAWS, "NAME")
]
BlockLength = Annotated[
    int | None, options.option("Rows in a resampled block.", options.DRAWS, "N")
]
UnstableWindows = Annotated[
    str | None,
    options.option("carry (the last stable window), skip or draw.", options.DRAWS, "RULE"),
]


@file_command(title="Event tests", writes=["events.csv", "windows.csv"])
def events(
    run: Run,
    dates: Dates = None,
    leads: Leads = "0,1,5,22",
    reference: Reference = 1,
    min_change: MinChange = None,
    direction: Direction = "up",
    threshold: Threshold = 90,
    window: Window = 200,
    lags: options.Lags = "2",
    horizon: options.Horizon = 10,
    identification: Rule = "generalized",
    draws: options.Draws = 1000,
    scheme: Scheme = "residual",
    block_length: BlockLength = None,
    unstable_windows: UnstableWindows = None,
    seed: options.Seed = 0,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
) -> None:
    """Did spillovers rise after these dates? Without --dates, find the days when they jumped."""
    from spillovers.report import sections

    try:
        steps = [int(lead) for lead in options.split(leads) or []]
    except ValueError:
        raise SettingError(f"--leads takes whole numbers, as 0,1,5; not {leads!r}.") from None
    wanted = options.split(dates)
    if min_change is None:
        min_change = run.settings["min_change"] = 0.0 if wanted else 5.0
    y, exog = run.load()
    model = run.sp.RollingVAR(y, lags=options.parse_lags(lags), window=window, exog=exog)
    fit = run.let("fit", model.fit())
    run.advise(fit, rows=window)
    how = {
        "leads": steps, "horizon": horizon, "identification": identification,
        "reference": reference, "min_change": min_change, "direction": direction,
        "threshold": threshold, "draws": draws, "scheme": scheme, "block": block_length,
        "unstable_windows": unstable_windows, "seed": seed, "jobs": jobs, "scheduler": scheduler,
    }  # fmt: skip
    if wanted:
        tests = run.let("tests", run.sp.event_probabilities(fit, wanted, **how))
    else:
        tests = run.let("tests", run.sp.detect_events(fit, **how))
    _report(run, tests)
    spread = {"jobs": jobs, "scheduler": scheduler} if identification == "magnitude" else {}
    result = run.let("s", run.on(fit).spillovers(horizon, identification, **spread))
    sections.spillovers(run.report, result)
    run.report.cite("greenwood_nimmo_2024", "kilian_1998")


def _report(run: Run, tests: "EventTests") -> None:
    from spillovers.checks import listing
    from spillovers.report import Figure, Table

    examined = tests.table if tests.scan is None else tests.scan
    tested = examined.dropna(subset="probability")["event"].nunique()
    passed = list(tests.significant()["event"].unique())
    run.results |= {"tested": tested, "significant": len(passed)}
    what, when = ("event", " at some lead") if tests.scan is None else ("date", "")
    what += "s" * (tested != 1)
    run.report.finding = (
        f"For {len(passed):,} of {tested:,} {what} tested, the probability of {tests.question} "
        f"in the index is {tests.threshold:g}% or more{when}"
        + (f": {listing(passed)}." if passed else ".")
    )
    run.report.add(
        "Events",
        "A probability is the share of a window's bias-corrected bootstrap draws that lie beyond "
        "the index before the event. It is not a p-value: at long leads "
        "it can pass the threshold by drift alone, and a date does not prove a cause.",
    )
    printed: Table | bool = False
    if len(tests.table):
        wide = tests.summary().rename(columns="Lead {}".format).rename_axis("Event")
        run.say(
            "\n"
            + wide.rename_axis(columns=None).to_string(float_format="%.1f", na_rep="-", max_rows=40)
        )
        caption = f"The probability of {tests.question}, in percent, by rows after the event."
        notes = [] if tests.scan is None else tests.notes()  # given events are warned of instead
        run.report.add("Events", printed := Table(wide, caption), *notes)
    run.add_table("events.csv", tests.table, index=False, printed=printed)
    run.add_table("windows.csv", tests.windows, index=False, printed=False)
    carried = (tests.windows["drawn_on"] != tests.windows["date"]).any()
    gaps = " Gaps are unstable windows." * bool(carried)
    run.report.add("Events", Figure(tests.plot(), f"The index and the events.{gaps}"))
