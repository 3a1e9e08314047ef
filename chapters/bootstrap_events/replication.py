# %% [markdown] tags=["summary"]
# # Replication: Greenwood-Nimmo, Kočenda and Nguyen
#
# {cite:t}`diebold2009` wrote 19 events beside their plot of volatility spillovers. {cite:t}`greenwood2024` ask which of them the index really responded to. We have the same data, and run the same procedure.
#
# ## The verdict
#
# **The tables replicate, except for one event.** Our probabilities are within {eval}`agreement["Mean gap"].min()` to {eval}`agreement["Mean gap"].max()` points of Tables 3 to 6 on average, which is Monte Carlo noise, and at least {eval}`f"{np.floor(agreement['Same side of 90%'].min()):.0f}"`% of each table's cells get the same verdict. The index rises after {eval}`len(ever)` of the 19 events.
#
# The exception is event 8, the Fed's surprise cut of 3 January 2001. Tables 3 and 4 report a certain rise on the day. We find none, and the published rows fit 23 January instead. So {eval}`len(on_the_day)` events raise the index on the day itself, where the paper counts 6. Two side remarks, on a footnote's date and on the horizon, narrowly miss our rules.
#
# Two checks go beyond the paper. The events do stand out: {eval}`f"{100 * len(ever) / 19:.0f}"`% of them pass the 90% rule at some lead, against {eval}`f"{placebo['Any lead']:.0f}"`% of all dates. A pass that comes only after a month is weak evidence, though, since clustered volatility alone gives one on {eval}`f"{rates.loc[('Clustered', 'OVD'), 'Lead 22']:.0f}"`% of days. And the 90% *bands* are not confidence intervals for the true index. At this size they almost never hold it.

# %% tags=["hide-input"]
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.signal import lfilter

import spillovers as sp
from spillovers.models.simulate import var_paths
from spillovers.paths import book_root
from spillovers.replication import Replication

warnings.simplefilter("ignore", sp.UnstableWarning)  # the text reports unstable windows
page = Replication("bootstrap_events")
page.verdicts()
RULES = ["generalized", "cholesky"]
SHORT = {"cholesky": "OVD", "generalized": "GVD"}
COLORS = sp.plots.COLORS

# %% [markdown]
# ## The data
#
# The data are the authors' own: daily range-based variances of 19 stock markets. Each window has $w = 200$ rows, and its VAR has two lags and a constant. The paper calls the Cholesky index OVD and the generalized one GVD. Its Figure 2 and Appendix A are replicated in [the previous chapter](../diebold_yilmaz/replication).

# %%
y = sp.datasets.load_equities("daily_volatility")
fit = sp.RollingVAR(y, lags=2, window=200).fit()
index = fit.spillovers(horizon=10).total

# %% [markdown]
# That makes {eval}`f"{len(fit.dates):,}"` windows, ending from {eval}`fit.dates[0]` to {eval}`fit.dates[-1]`. The VAR is unstable in {eval}`int((~fit.stable).sum())` of them. As in the paper, such a window takes the draws of the last stable one. The paper prints two values of the index, on either side of such a gap, and they confirm that our model is theirs.

# %% tags=["hide-input"]
page.judge("be-index-before", index["2007-08-15"])
page.judge("be-index-after", index["2007-08-21"])
august = fit.stable["2007-08-15":"2007-08-21"]
page.judge(
    "be-unstable", august.index[~august], holds=list(august.index[~august].day) == [16, 17, 20]
)

# %% [markdown]
# ## The simulation: Figure 1 and Table 1
#
# The method gives a *probability of a rise*. It is the percentage of bootstrap draws, so many days after an event (the *lead*), that lie above the index before it (the *reference*). The paper calls 90 or more significant. The [lesson](lesson) explains the steps.
#
# The paper first tries this on 600 rows of 19 simulated series that follow a VAR(1). Their errors are small and independent until day $\tau = 301$. Then they become large and correlated, either for that day alone or for good.
#
# The coefficients and covariances are themselves random, and the paper shows one outcome without its seed. So we run the design under many seeds and judge the pattern. The paper gives the lag matrix a normal law with a random $19 \times 19$ covariance, which we read as the law of each column. In the code, its $a$ bounds the calm variances and its $b$ scales the storm.


# %%
def design(seed, n=19, rows=600, tau=301, a=0.1, b=5):
    rng = np.random.default_rng(seed)
    lag = rng.uniform(-1 / (2 * n), 1 / (2 * n), (n, n)) @ rng.standard_normal((n, n))
    shocks, days = rng.standard_normal((rows, n)), np.arange(1, rows + 1)
    calm = shocks * np.sqrt(rng.uniform(0, a, n))
    stormy = shocks @ rng.uniform(-a * b, a * b, (n, n)).T
    for shift, hit in {"temporary": days == tau, "permanent": days >= tau}.items():
        errors = np.where(hit[:, None], stormy, calm)
        yield shift, pd.DataFrame(var_paths(lag[None], errors)[1:], days)


seeds, sim_draws = page.size(quick=(8, 100), paper=(20, 1000))
around = {301 + day: day for day in range(-2, 3)}
simulated = {
    (shift, seed): sp.event_probabilities(
        sp.RollingVAR(data, lags=1, window=200).fit(),
        around,
        leads=[0, 1, 5, 10, 22],
        draws=sim_draws,
        seed=seed,
        jobs=page.jobs,
    )
    for seed in range(seeds)
    for shift, data in design(seed)
}

# %% tags=["hide-input"]
paths = pd.concat({key: tests.index for key, tests in simulated.items()}, axis=1)
figure, axes = plt.subplots(1, 2, sharey=True, figsize=(8, 3.3))
for ax, shift, letter in zip(axes, ("temporary", "permanent"), "ab", strict=True):
    ax.plot(paths[shift], color=COLORS[0], alpha=0.25, lw=0.6)
    ax.plot(paths[shift].median(axis=1), color="black")
    ax.set(title=f"({letter}) A {shift} shift", xlabel="Last day of the window")
    ax.set_xticks(range(200, 601, 100))
axes[0].set_ylabel("Generalized index (%)")
page.figure(
    figure,
    "Figure 1",
    f"The simulated index under {seeds} seeds, and its median in black. One day's shock stays in the index as long as it stays in the window.",
    alt="Two panels. In both the index jumps on day 301. On the left it drops back 200 days later, and on the right it stays high.",
)
jump = (paths.loc[301] - paths.loc[300]).groupby(level=0).median()
lasting = (paths.loc[600] - paths.loc[300]).groupby(level=0).median()
page.judge(
    "be-sim-paths",
    {
        "jump": jump["temporary"],
        "end, temporary": lasting["temporary"],
        "end, permanent": lasting["permanent"],
    },
    holds=jump.min() > 5 and lasting["permanent"] > 5 > lasting["temporary"],
)
shock = paths["temporary"]
reverses = 100 * shock.loc[302].between(shock.loc[300], shock.loc[301]).mean()
page.judge("be-sim-reversal", {"percent of seeds": reverses}, holds=reverses > 50)

# %% tags=["hide-input"]
chances = pd.concat({key: tests.summary().rename(index=int) for key, tests in simulated.items()})
median = chances.groupby(level=[0, 2], sort=False).median().rename_axis(["shift", "day"])
printed = pd.read_csv(
    book_root() / "data/published/bootstrap_events/simulation.csv", index_col=[0, 1]
)
page.table(
    median,
    "Table 1",
    f"The probability of a rise, in percent. Rows are days near the shift, which is day 0, and columns are leads. These are medians over {seeds} seeds, with {sim_draws:,} draws a round. The paper's single run is in brackets.",
    published=printed.drop(columns="restored").rename(columns=int),
)
on_shift = chances.loc["temporary"].xs(0, level=1)[0]
page.judge(
    "be-sim-day", {"median": on_shift.median()}, holds=median.xs(0, level="day")[0].min() >= 90
)
cells = median.stack().rename("p").reset_index()
unchanged = cells.query("day + lead < 0 or (shift == 'temporary' and day > 0)")["p"]
changed = cells.query("shift == 'permanent' and lead >= 5")["p"]
page.judge(
    "be-sim-pattern",
    {"highest without a change": unchanged.max(), "lowest with one": changed.min()},
    holds=unchanged.max() < 90 <= changed.min(),
)

# %% [markdown]
# The pattern holds. The result on the day hangs on the size of one random shock, so its probability runs from {eval}`f"{on_shift.min():.0f}"` to {eval}`f"{on_shift.max():.0f}"` across our seeds. It reaches 90% in {eval}`int((on_shift >= 90).sum())` of the {eval}`int(on_shift.count())` seeds whose VAR is stable that day.
#
# Many of the paper's cells for the one-day shock lie just under 90, where ours are near 100. Its single run seems to have drawn a milder shock than our typical one.
#
# ## Bands and bias: Figures 3 and 4
#
# Next we bootstrap every window of the real data. One pass gives both indices, their bands and their bias, and also tests every day for the last part of this page.

# %%
draws = page.size(quick=48, paper=1000)
everything = sp.detect_events(
    fit,
    leads=[0, 1, 5, 10, 22],
    identification=RULES,
    min_change=[5, 0],
    draws=draws,
    jobs=page.jobs,
)

# %% tags=["hide-input"]
windows = {
    rule: part.set_index("date") for rule, part in everything.windows.groupby("identification")
}
figure, axes = plt.subplots(2, 1, sharex=True, sharey=True, figsize=(8, 5.2))
for ax, (rule, part), letter in zip(axes, windows.items(), "ab", strict=True):
    ax.fill_between(part.index, part["lower"], part["upper"], color=COLORS[0], alpha=0.3, lw=0)
    ax.plot(part["estimate"], color="black", lw=0.7)
    ax.set(title=f"({letter}) {rule.capitalize()} ({SHORT[rule]})", ylabel="Spillover index (%)")
axes[1].set_xlabel("Date")
page.figure(
    figure,
    "Figure 3",
    f"The index at horizon 10, with the 5th and 95th percentiles of {draws:,} corrected draws. The large moves are several times the width of the band.",
    alt="The Cholesky and generalized indices from 1997 to 2007, each inside a narrow shaded band.",
)
width = pd.DataFrame({SHORT[rule]: part["upper"] - part["lower"] for rule, part in windows.items()})
widths = {
    "median": width.median(),
    "late 2001": width["2001-09-11":"2001-12-11"].mean(),
    "late 2007": width["2007-07":].mean(),
}
page.judge(
    "be-bands",
    {f"{rule}, {when}": value[rule] for rule in width for when, value in widths.items()},
    holds=all((widths[when] > widths["median"]).all() for when in ("late 2001", "late 2007")),
)

# %% tags=["hide-input"]
gvd = windows["generalized"]
figure, ax = plt.subplots()
ax.fill_between(gvd.index, gvd["mean"], color="#dddddd", lw=0, label="Mean of the corrected draws")
ax.fill_between(
    gvd.index, gvd["mean"], gvd["mean"] + gvd["bias"], color="#777777", lw=0, label="Bias"
)
ax.plot(gvd["estimate"], color=COLORS[1], lw=0.9, label="Estimate")
ax.set(xlabel="Date", ylabel="Generalized index (%)", ylim=(0, 100))
ax.legend(ncols=3, loc="upper left")
page.figure(
    figure,
    "Figure 4",
    "The bias of the generalized index. Raw draws would be centred on the top of the dark layer.",
    alt="The generalized index with a dark layer above it that is thick when the index is low and thin when it is high.",
)
page.judge("be-bias-positive", {"least bias": gvd["bias"].min()}, holds=gvd["bias"].min() > 0)
relation = (gvd["bias"] / gvd["estimate"]).corr(gvd["estimate"])
page.judge("be-bias-falls", {"correlation": relation}, holds=relation < 0)
distance = (gvd["mean"] - gvd["estimate"]).abs().mean()
page.judge("be-mean-tracks", {"mean distance": distance}, holds=distance < 0.5)

# %% [markdown]
# The bias averages {eval}`gvd["bias"].mean()` points, and the band is typically {eval}`widths["median"]["GVD"]` points wide. Without the correction, the band would usually miss its own estimate.
#
# ## The events: Table 2
#
# The dates are the paper's, and the descriptions are ours. Event 12a fell on a Saturday. The paper does not say which trading day it used, and we take the Friday before, which its values fit. On your own data the library moves such a date forward, since a market cannot react before the news.

# %% tags=["hide-input"]
events = pd.read_csv(book_root() / "data/events/bootstrap_events.csv", dtype=str, index_col="event")
page.table(
    events[["stated", "description"]].set_axis(["Date", "What happened"], axis=1).rename_axis(None),
    "Table 2",
    "The events. The two Istanbul bombings count as one of the 19.",
)
page.figure(
    sp.plots.index_plot(
        index.where(fit.stable), events=dict(zip(events["date"], events.index, strict=True))
    ),
    "",
    "The generalized index, with the events by number. Some stand at a jump, and others at none. Gaps are unstable windows.",
    alt="The generalized index from 1997 to 2007, with 20 numbered vertical lines.",
)

# %% [markdown]
# ## The probabilities: Tables 3 to 6
#
# The four tables differ in the horizon, 10 or 2 days, and in the reference, the day before or the mean of the five days before. All come from one call, with the paper's 1,000 draws a round under either profile. We add four dates that the discussion below needs.

# %%
others = {
    "2001-01-23": "8, 23 January",
    "2003-11-17": "12a, Monday",
    "2005-03-16": "March 2005",
    "2007-02-26": "February 2007",
}
tests = sp.event_probabilities(
    fit,
    dict(zip(events["date"], events.index, strict=True)) | others,
    leads=[0, 1, 5, 22],
    horizon=[10, 2],
    reference=[1, 5],
    identification=RULES,
    draws=1000,
    jobs=page.jobs,
)

# %% tags=["hide-input"]
DESIGNS = {3: (10, 1), 4: (10, 5), 5: (2, 1), 6: (2, 5)}
keys = ["event", "lead", "identification"]
by_design = tests.table.set_index(["horizon", "reference", *keys])["probability"].sort_index()
ours = pd.concat({number: by_design.loc[key] for number, key in DESIGNS.items()}, names=["table"])
published = pd.read_csv(book_root() / "data/published/bootstrap_events/event_probabilities.csv")
published = published.set_index(["table", *keys])["probability"].sort_index()


def wide(cells, rows=events.index):
    table = cells.unstack(["lead", "identification"]).sort_index(axis=1).loc[rows]
    return table.rename(columns=SHORT).rename_axis(index=None, columns=["Lead", None])


for number, (horizon, days) in DESIGNS.items():
    reference = "the day before" if days == 1 else "the five days before"
    page.table(
        wide(ours[number]),
        f"Table {number}",
        f"The probability that the index at horizon {horizon} is higher than on {reference}, in percent. Published values are in brackets, where legible.",
        published=wide(published[number]),
        tab=f"Table {number}",
    )

# %% tags=["hide-input"]
both = pd.DataFrame({"ours": ours, "published": published}).dropna().reset_index()
both["gap"] = (both["ours"] - both["published"]).abs()
both["same"] = 100 * ((both["ours"] >= 90) == (both["published"] >= 90))
apart = (both["event"] == "8") & (both["table"] <= 4)
judged = both[~apart].groupby("table")
agreement = (
    pd.DataFrame(
        {
            "Cells": judged.size(),
            "Mean gap": judged["gap"].mean(),
            "Same side of 90%": judged["same"].mean(),
            "Mean gap with event 8": both.groupby("table")["gap"].mean(),
        }
    )
    .rename(index="Table {}".format)
    .rename_axis(None)
)

figure, ax = plt.subplots(figsize=(5, 4.4))
ax.plot([0, 100], [0, 100], color="#999999", lw=0.8)
ax.scatter("published", "ours", data=both[~apart], s=9, alpha=0.5, lw=0, label="Other cells")
ax.scatter("published", "ours", data=both[apart], s=28, marker="x", label="Event 8, Tables 3 and 4")
ax.set(xlabel="Published probability (%)", ylabel="Our probability (%)")
ax.legend(loc="upper left")
page.figure(
    figure,
    "",
    f"All {len(both)} legible cells of the four tables. One event stands apart.",
    alt="A scatter of our probabilities against the published ones. All lie along the diagonal except the crosses of event 8.",
)
page.table(
    agreement,
    "",
    "Agreement with the paper: gaps in points, sides in percent of cells. Event 8 of Tables 3 and 4 enters only the last column.",
)
for number in DESIGNS:
    page.judge(f"be-table-{number}", ours[number])
sides = agreement["Same side of 90%"]
page.judge("be-same-side", sides, holds=sides.min() >= 95)
noted = tests.table.query("reference == 1 and note != '' and event in @events.index")
carried = [f"event {e} at lead {j}" for e, j in noted[["event", "lead"]].drop_duplicates().values]

# %% [markdown]
# Two runs of the same code with different seeds differ by a point or two in a typical cell, as the [lesson](lesson) shows. A cell near 90 can land on either side.
#
# A few cells of Tables 3 and 5 rest on an unstable window, and so on an earlier day's draws: {eval}`carried`. They cannot show the shock that made the window unstable.
#
# ### Why event 8 differs
#
# For event 8, Tables 3 and 4 show a certain rise on the day and a certain fall from the next day on. At the stated date we find no rise at any lead.

# %% tags=["hide-input"]
diagnosis = {
    f"Table {number}, {name}": wide(cells[number], [event]).iloc[0]
    for number in (3, 5)
    for name, cells, event in [
        ("published", published, "8"),
        ("3 January", ours, "8"),
        ("23 January", ours, "8, 23 January"),
    ]
}
page.table(
    pd.DataFrame(diagnosis).T,
    "Diagnosis",
    "Event 8 under two dates. Table 3 fits 23 January, and Table 5 fits 3 January.",
)
page.judge("be-event-8", ours.xs("8", level="event"))
records = y / y.shift().rolling(199).max()


def gap(event, numbers):
    gaps = [(ours[k].loc[event] - published[k].loc["8"]).abs() for k in numbers]
    return pd.concat(gaps).mean()


# %% [markdown]
# Tables 5 and 6 fit the stated date, with a mean gap of {eval}`gap("8", [5, 6])` points. Tables 3 and 4 fit 23 January, with a gap of {eval}`gap("8, 23 January", [3, 4])`. We cannot tell from the text how that came about.
#
# On 22 January the Philippine variance was {eval}`f"{records.loc['2001-01-22', 'PHL']:.0f}"` times the largest in its window, and the VAR was unstable. The jump on the 23rd follows that outlier, not the Fed.
#
# The date of event 12a was our choice. On the Monday after the bombings, its Cholesky probability at a lead of five days would be {eval}`ours[3, "12a, Monday", 5, "cholesky"]`, against {eval}`ours[3, "12a", 5, "cholesky"]` here and {eval}`published[3, "12a", 5, "cholesky"]` in the paper.
#
# ### The counts in the text


# %% tags=["hide-input"]
def risen(table, leads=(0, 1, 5, 22), rules=("OVD",)):
    """Events that reach 90% at one of the leads, with 12a and 12b as one."""
    passed = (wide(table).loc[:, (list(leads), list(rules))] >= 90).any(axis=1)
    return list(passed.index[passed].str.rstrip("ab").unique())


ever, on_the_day = risen(ours[3]), risen(ours[3], [0])
page.judge("be-fifteen", len(ever))
page.judge("be-six", len(on_the_day))
either = [len(risen(table, [0], ("OVD", "GVD"))) for table in (published[3], ours[3])]

# %% [markdown]
# The paper's text counts 15 events, while its Table 3 shows {eval}`len(risen(published[3]))`. Ours lacks event 8 and comes to {eval}`len(ever)`, so the match with the text is partly luck. Events 12 and 13 pass narrowly, in the paper and here. The events that raise the index on the day are {eval}`on_the_day`.
#
# We count with the Cholesky index, as the paper's introduction does. Its conclusion gives the same counts for *either* index, but on the day that makes {eval}`either[0]` events in its Table 3, and {eval}`either[1]` in ours.
#
# ### Surprises and expected news
#
# The paper's main lesson is that surprises raise spillovers and expected news does not. It calls events 1, 2, 4 and 8 surprises, and events 3, 5 and 13 expected.

# %% tags=["hide-input"]
soon = set(risen(ours[3], [0, 1, 5], ("OVD", "GVD")))
surprises, expected = len(soon & {"1", "2", "4", "8"}), len(soon & {"3", "5", "13"})
page.judge(
    "be-anticipated",
    {"surprises that rise, of 4": surprises, "expected events that rise, of 3": expected},
    holds=surprises > 2 and expected == 0,
)

# %% [markdown]
# The pattern is there, though seven events are thin evidence. The paper's own illustration of it fails, because it rests on event 8. That surprise cut brings no rise, while the partly expected cut of event 9 brings one the next day.
#
# ### Two footnotes
#
# The paper also tries two other dates: 16 March 2005 for the dollar, and 26 February 2007 for a warning of recession.

# %% tags=["hide-input"]
notes = wide(ours[3], ["March 2005", "February 2007"])
page.table(notes, "", "The dates of footnotes 20 and 21, with the settings of Table 3.")
march, february = notes.iloc[0].unstack(), notes.iloc[1].unstack()
page.judge(
    "be-march-2005",
    {"within five days": march.loc[:5].max().max(), "after 22": march.loc[22].max()},
    holds=march.loc[:5].max().max() >= 90 > march.loc[22].max(),
)
page.judge("be-greenspan", february.loc[:5].max(), holds=(february.loc[:5].max() >= 90).all())
without_chile = sp.RollingVAR(y.drop(columns="CHL").loc[:"2005-03-16"].iloc[-201:], 2, 200).fit()
no_chile = sp.event_probabilities(without_chile, "2005-03-16", leads=0).table["probability"].item()

# %% [markdown]
# The jump of March 2005 is there, and it fades within a week. The claim misses our rule only because the generalized probability is back near 90 after 22 days.
#
# The jump, though, has little to do with the dollar. That day Chile's variance was {eval}`f"{records.loc['2005-03-16', 'CHL']:.0f}"` times its previous record in the window, while no other market's reached {eval}`f"{np.ceil(100 * records.loc['2005-03-16'].drop('CHL').max()):.0f}"`% of its own. Without Chile, the generalized probability on the day is {eval}`f"{no_chile:.0f}"`%.
#
# ### Sensitivity
#
# Section 5 of the paper finds that the reference hardly matters, and that the horizon does.

# %% tags=["hide-input"]
significant = {number: wide(ours[number]) >= 90 for number in DESIGNS}
moved = int((significant[3] != significant[4]).sum().sum())
page.judge("be-reference", {"cells of 160": moved}, holds=moved <= 0.05 * 160)
flips = {k: int((significant[6] != significant[k]).sum().sum()) for k in (5, 4)}
page.judge(
    "be-combined",
    {f"cells unlike Table {k}": count for k, count in flips.items()},
    holds=flips[5] < flips[4],
)
touched = (significant[3] != significant[5]).any(axis=1)
touched = touched.index[touched].str.rstrip("ab").nunique()
counts = {f"cells at horizon {DESIGNS[k][0]}": int(significant[k].sum().sum()) for k in (3, 5)}
page.judge(
    "be-horizon",
    counts | {"events changed": touched},
    holds=counts["cells at horizon 2"] < counts["cells at horizon 10"] and touched > 19 / 2,
)
both_printed = wide(published[3]).notna() & wide(published[5]).notna()
printed_changes = ((wide(published[3]) >= 90) != (wide(published[5]) >= 90)) & both_printed
printed_changes = printed_changes.index[printed_changes.any(axis=1)].str.rstrip("ab").nunique()

# %% [markdown]
# Changing the reference moves {eval}`moved` cells across 90, at the edge of our rule.
#
# For the horizon, the direction holds: at horizon 2, fewer rises are significant. We count {eval}`touched` events with a changed verdict, just short of "more than half". The published tables have {eval}`printed_changes`, with event 8 among them. These counts turn on cells within a few points of 90, so another seed can move them.
#
# The paper offers a reason: by horizon 10 the shares have settled at their long-run values, and so their draws vary less. Both halves can be checked.

# %% tags=["hide-input"]
sparse = sp.RollingVAR(y, lags=2, window=200, step=20).fit()
level = pd.DataFrame({h: sparse.spillovers(h).total for h in (2, 10, 100)})[sparse.stable]
short_by = level[[2, 10]].sub(level[100], axis=0).abs().median()
page.judge(
    "be-converged", short_by.rename("horizon {}".format), holds=short_by[10] < 1 < short_by[2]
)
spread = (tests.windows["upper"] - tests.windows["lower"]).groupby(tests.windows["horizon"]).mean()
page.judge("be-dispersion", spread.rename("horizon {}".format), holds=spread[10] < spread[2])

# %% [markdown]
# ## Beyond the paper
#
# ### Which days would the method have found?
#
# Section 2.4 proposes a search for unknown events, but does not run it. We do, with its settings: a day counts if the generalized index is more than 5% above the day before, with a probability of 90%.

# %% tags=["hide-input"]
page.figure(
    everything.plot(),
    "",
    "The days that the search finds, on the generalized index and its 90% band.",
    alt="The generalized index from 1997 to 2007, with markers at its sharpest rises.",
)
hits = everything.table.query("identification == 'generalized' and min_change == 5")
found = hits.pivot(index="date", columns="lead", values="probability").add_prefix("Lead ")
found.insert(0, "Rise (%)", hits.query("lead == 0").set_index("date")["change"])
rows = y.index.get_indexer(pd.to_datetime(events["date"]))
found["After event"] = [
    ", ".join(events.index[(rows <= row) & (row <= rows + 5)])
    for row in y.index.get_indexer(found.index)
]
extreme = records.rolling(2).max().loc[found.index]
found["Most extreme"] = extreme.idxmax(axis=1) + extreme.max(axis=1).map(" ×{:.1f}".format)
page.table(
    found.rename(index=lambda day: f"{day:%d\u00a0%b\u00a0%Y}").rename_axis(
        index=None, columns=None
    ),
    "",
    "The detected days, with the rise in percent of the day before's index, and the probability of a rise of over 5% at each lead. An event is named if it fell at most five trading days earlier. The last column is the largest ratio of a market's variance, that day or the day before, to its previous record in the window.",
    decimals=0,
)
listed = int((found["After event"] != "").sum())

# %% [markdown]
# The search finds {eval}`len(found)` days, and {eval}`listed` of them follow a listed event within a week. Several of the largest jumps, such as 16 March 2005 and 19 December 2006, come from one extreme value in one market, and have faded a week later. The lesson's exercise on a bad quote shows why. Look at the data behind a detected day before you give it a story.
#
# The search is also blind on the {eval}`int((~fit.stable).sum())` unstable days, which include 28 October 1997 and 16 August 2007. It sees such a shock late, or not at all.
#
# ### How often does the rule pass when nothing happens?
#
# The probability is not a p-value, so its rate of false alarms has to be measured. We take the VAR of the whole sample as the truth, simulate from it, and test one day in every 23, so that no two tests span the same days. In the *calm* world the errors are Gaussian. In the *clustered* world they are all scaled by one slowly moving volatility. That changes no share, so in both worlds the true index never moves.

# %%
world = sp.VAR(y, lags=2).fit()


def nothing_happens(rows, clustered, seed):
    rng, other = np.random.default_rng(seed).spawn(2)
    errors = rng.standard_normal((rows + 200, 19)) @ np.linalg.cholesky(world.sigma_u).T
    if clustered:  # the log variance is an AR(1) with root 0.95 and standard deviation 1
        news = other.standard_normal(len(errors))
        log_variance = lfilter([np.sqrt(1 - 0.95**2)], [1, -0.95], news)
        errors *= np.exp(log_variance / 2)[:, None]
    return pd.DataFrame(var_paths(world.coefs, errors)[-rows:])


WORLDS = {
    "Calm": (False, "residual"),
    "Clustered": (True, "residual"),
    "Clustered, block draws": (True, "block"),
}
tried, few = page.size(quick=60, paper=300), 100
null_fits = {
    clustered: sp.RollingVAR(nothing_happens(200 + 23 * tried, clustered, seed=1), 2, 200).fit()
    for clustered in (False, True)
}
scans = {
    name: sp.event_probabilities(
        null_fits[clustered],
        null_fits[clustered].dates[1::23],
        identification=RULES,
        min_change=[5, 0],
        draws=few,
        scheme=scheme,
        jobs=page.jobs,
    ).table
    for name, (clustered, scheme) in WORLDS.items()
}


# %% tags=["hide-input"]
def alarms(scan, rule):
    cells = scan[scan["identification"] == rule].pivot(
        index="date", columns=["min_change", "lead"], values="probability"
    )
    passed = cells[0][[0, 1, 5, 22]].dropna() >= 90
    rates = passed.add_prefix("Lead ").assign(**{"Any lead": passed.any(axis=1)}).mean()
    rates["Search"] = (cells[5, 0].dropna() >= 90).mean()
    return 100 * rates.rename_axis(None)


scans["Real data, every day"] = everything.scan
rates = pd.DataFrame(
    {(name, SHORT[rule]): alarms(scan, rule) for name, scan in scans.items() for rule in SHORT}
).T
simulated_rates = rates.drop("Real data, every day", level=0)
placebo = rates.loc["Real data, every day", "OVD"]
page.table(
    rates,
    "",
    f"The percentage of days on which the probability of a rise reaches 90%. The last column asks for a rise of over 5% on the day. Each simulated world has {tried} tests of {few} draws a round, so a rate of 10% has a standard error of {100 * np.sqrt(0.09 / tried):.0f} points.",
)

# %% [markdown]
# On the day itself, false alarms are rare: at most {eval}`simulated_rates["Lead 0"].max()`% of days. Neighbouring windows share 199 rows, so the rule is far stricter than a test at the 10% level.
#
# The risk grows with the lead. After 22 days the Cholesky index passes on {eval}`rates.loc[("Calm", "OVD"), "Lead 22"]`% of calm days, and on {eval}`rates.loc[("Clustered", "OVD"), "Lead 22"]`% when volatility clusters. Block draws bring that down to {eval}`rates.loc[("Clustered, block draws", "OVD"), "Lead 22"]`%. So a rise within a day is strong evidence. A rise that shows only after a month, as for events 13, 18 and 19, is weak.
#
# The last two rows are a placebo on the real data. Any date, event or not, is followed by a significant rise of the Cholesky index at some lead {eval}`f"{placebo['Any lead']:.0f}"`% of the time. So 19 random dates would score about {eval}`f"{0.19 * placebo['Any lead']:.0f}"`, and the listed events score {eval}`len(ever)`. Bear in mind that the list was first drawn up as labels on a plot of this index, which favours dates at which it rose.
#
# ### Do the bands cover the truth?
#
# In the same worlds we know the true index. We draw separate samples of 200 rows, and count how often the 90% band holds it.

# %% tags=["hide-input"]
samples = page.size(quick=30, paper=150)
coverage = {}
for name, (clustered, scheme) in WORLDS.items():
    separate = sp.RollingVAR(
        nothing_happens(200 * samples, clustered, seed=2), 2, 200, step=200
    ).fit()
    for rule in SHORT:
        result = sp.bootstrap(separate, 10, rule, draws=few, scheme=scheme, jobs=page.jobs)
        band = result.band().join(result.diagnostics["windows"]["bias"]).dropna()
        truth, typical = world.spillovers(10, rule).total, result.total.mean()
        lower, upper, bias = band["lower"], band["upper"], band["bias"]
        coverage[name, SHORT[rule]] = {
            "True index": truth,
            "Mean estimate": typical,
            "Holds the truth": 100 * ((lower <= truth) & (truth <= upper)).mean(),
            "Doubly corrected": 100 * ((lower - bias <= truth) & (truth <= upper - bias)).mean(),
            "Holds the mean estimate": 100 * ((lower <= typical) & (typical <= upper)).mean(),
        }
coverage = pd.DataFrame(coverage).T
overshoot = coverage["Mean estimate"] - coverage["True index"]
steady = coverage["Holds the mean estimate"].xs("GVD", level=1)
page.table(
    coverage,
    "",
    f"The last three columns give the percentage of {samples} samples whose 90% band holds a value. The doubly corrected band has the bias subtracted twice.",
    decimals=dict.fromkeys(coverage.columns[2:], 0),
)

# %% [markdown]
# Over all six rows, the paper's 90% band holds the true index {eval}`f"{coverage['Holds the truth'].mean():.0f}"`% of the time. With 39 coefficients an equation and 200 rows, the estimate is too high by {eval}`f"{overshoot.min():.0f}"` to {eval}`f"{overshoot.max():.0f}"` points, and the band is centred on it by design. Subtracting the bias twice does not close that gap.
#
# The band does describe how the *estimate* varies, which is what the event test needs. For the generalized index it holds the mean estimate in {eval}`f"{steady['Calm']:.0f}"`% of calm samples. Under clustering that falls to {eval}`f"{steady['Clustered']:.0f}"`%, and block draws raise it to {eval}`f"{steady['Clustered, block draws']:.0f}"`%.
#
# So use the bands to compare windows of the same size, prefer blocks for financial data, and do not quote the level of a rolling index as the share of variance that truly comes from abroad.
