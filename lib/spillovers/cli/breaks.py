"""`spillovers breaks`: did the way shocks travel change, and when?"""

from typing import TYPE_CHECKING, Annotated

from spillovers.cli import options
from spillovers.cli.command import Run, file_command

if TYPE_CHECKING:
    from spillovers.inference.breaks import BreakTests

_BREAKS = "The question"
Change = Annotated[str, options.option("coefficients, covariance or both.", _BREAKS, "WHAT")]
Source = Annotated[
    str | None, options.option("Test only this series' effect on the others.", _BREAKS, "SERIES")
]
MaxBreaks = Annotated[int | None, options.option("Most breaks to look for (3).", _BREAKS, "N")]
Trim = Annotated[float, options.option("Shortest regime, as a part of the rows.", _BREAKS, "0.15")]
Covariance = Annotated[
    str, options.option("For the plain likelihood ratios: common, or regime.", _BREAKS, "KIND")
]
Significance = Annotated[float, options.option("Size of the tests.", _BREAKS, "PERCENT")]
Method = Annotated[
    str, options.option("Critical values: bootstrap, or the limit law.", options.DRAWS, "NAME")
]


@file_command(
    title="Structural breaks", writes=["breaks.csv", "tests.csv", "regimes.csv", "transmission.csv"]
)
def breaks(
    run: Run,
    change: Change = "coefficients",
    source: Source = None,
    max_breaks: MaxBreaks = None,
    trim: Trim = 0.15,
    covariance: Covariance = "common",
    significance: Significance = 5,
    lags: options.Lags = "1",
    horizon: options.Horizon = 10,
    method: Method = "bootstrap",
    draws: options.Draws = 499,
    level: options.Level = 90,
    seed: options.Seed = 0,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
) -> None:
    """Did transmission change, and when? Larger shocks alone do not count as a break."""
    from spillovers.report import sections

    if change in ("covariance", "both"):
        run.refuse("covariance", because=f"with --change {change} each regime has its own")
    if change == "covariance":
        run.refuse("source", because="with --change covariance no coefficient changes")
    y, exog = run.load(min_series=2)
    asked = {"change": change, "source": source, "covariance": covariance, "level": level}
    order = options.parse_lags(lags)
    model = run.let(
        "model",
        run.sp.QuPerron(y, lags=order, trim=trim, max_breaks=max_breaks, exog=exog, **asked),
    )
    run.settings["max_breaks"] = model.max_breaks
    fit = run.let("fit", run.sp.VAR(y, lags=model.lags, exog=exog).fit())
    run.advise(fit)
    result = run.let("s", run.on(fit).spillovers(horizon))
    how = {"method": method, "significance": significance, "seed": seed, "jobs": jobs}
    tests = run.let("tests", run.on(model).test(draws, scheduler=scheduler, **how))

    run.add_table("breaks.csv", tests.breaks, index=False)
    run.add_table("tests.csv", tests.table.reset_index(), index=False)
    run.add_table(
        "regimes.csv",
        tests.fit.params.reset_index(allow_duplicates=True),
        index=False,
        printed=False,
    )
    subject = "coefficients" if source is None else f"effect of {source} on the others"
    subject = {"covariance": "covariance", "both": f"{subject} or the covariance"}.get(
        change, subject
    )
    _report(run, tests, subject)
    if len(tests.breaks) and model.lags and change != "covariance":
        _transmission(run, tests)
    sections.spillovers(run.report, result)
    run.report.add("Diagnostics", sections.facts(fit.summary(), "The VAR without breaks."))
    run.report.cite("claeys_vasicek_2014", "qu_perron_2007", "bai_perron_1998", "kilian_1998")


def _report(run: Run, tests: "BreakTests", subject: str) -> None:
    from spillovers.checks import date_text, listing
    from spillovers.report import Figure, Table

    count, table = len(tests.breaks), tests.table
    run.results["breaks"] = count
    found = {0: "no break", 1: "one break"}.get(count, f"{count} breaks")
    dates = f", after {listing(map(date_text, tests.fit.dates))}" if count else ""
    run.report.finding = (
        f"At {tests.significance:g}%, the tests find {found} in the {subject}{dates}."
    )
    run.say("\n" + table.to_string(float_format="%.3f", index_names=False))
    run.report.add(
        "Breaks",
        Figure(tests.plot(), "The series, and each accepted break with its interval."),
        "A break is dated by the last row of the earlier regime. Intervals are approximate, and "
        "tend to be too narrow when many coefficients change.",
    )
    if count:
        run.say("\n" + tests.breaks.to_string(index=False))
        run.report.add(
            "Breaks", Table(tests.breaks, f"Dates, with {tests.fit.level:g}% intervals.")
        )
    explanation = "WDmax asks whether there is any break, and SEQ(2|1) whether there is a second. "
    if table.index[0].startswith("robust"):
        explanation += (
            "The robust tests decide, because a change in the size or the correlation of the "
            "shocks does not set them off. The plain likelihood ratios stand beside them."
        )
    else:
        explanation += (
            "A rejection may come from larger shocks alone, and is no proof of contagion."
        )
    caption = (
        f"The tests, with critical values from the {tests.method.replace('limit', 'limit law')}."
    )
    run.report.add("Tests", explanation, Table(table, caption, digits=3))


def _transmission(run: Run, tests: "BreakTests") -> None:
    from spillovers.checks import date_text
    from spillovers.report import Table

    sums = tests.fit.transmission().rename(columns=date_text)
    run.add_table("transmission.csv", sums.reset_index(), index=False)
    reading = tests.fit.reading().rename(index=date_text)
    run.report.add(
        "Transmission",
        "Only a break that amplifies transmission can be contagion. The sums below add up "
        "coefficients, so they need series in like units; one that is within two standard errors "
        "of zero has no clear direction.",
        Table(reading, "The summed change in all cross-market coefficients.", digits=3),
        Table(sums, "The summed change in each series' coefficients on the others.", digits=3),
    )
