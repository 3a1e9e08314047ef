# %% [markdown] tags=["summary"]
# # The race, the debt crisis, and a guide
#
# None of the five papers tests its method against all the others. This page does, first on simulations and then on two real panels, and it ends with [a guide](#which-method-a-guide).
#
# ## The verdict
#
# - **No method wins every design.** Only two recover the true table, and each only at home: Cholesky when it is told the order, and SVAR-GARCH. That one misses a share by {eval}`pairwise.loc["SVAR-GARCH", "GARCH"]` points when variances change, and by {eval}`f"{pairwise.loc['SVAR-GARCH', constant].mean():.0f}"` when they do not.
# - **The popular generalized index is too high in every design**, by {eval}`f"{bias.loc['Generalized'].min():.0f}"` to {eval}`f"{bias.loc['Generalized'].max():.0f}"` points. It does name our sender, which also leads the other markets by a day.
# - **Connectedness rose or fell in the debt crisis according to two choices: the series and the identification.** Among spreads over Germany the generalized index changes by {eval}`signed(change[ROSE])` points. Among yields it changes by {eval}`signed(change[switched["yields"]])`, and among spreads with magnitude restrictions by {eval}`signed(change[switched["magnitude"]])`. The FAVAR's factor, which has been blamed, changes almost nothing.
# - **On real events, no model clearly beats a coin** at telling a sovereign's shock from a bank's. That includes magnitude restrictions, which the SVAR-GARCH paper had to leave out.

# %% tags=["hide-input"]
import warnings
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.stats import binomtest

import spillovers as sp
from spillovers.measures.decomposition import variance_shares
from spillovers.parallel import run_tasks, task_rng
from spillovers.replication import Replication

# Methods run here where their assumptions fail, on purpose, and would say so many times.
warnings.simplefilter("ignore", sp.SpilloversWarning)
page = Replication("comparison")
page.verdicts()


def signed(points):
    return f"{points:+.0f}".replace("-", "\N{MINUS SIGN}")


# %% [markdown]
# ## A race where the truth is known
#
# Five markets follow a VAR(1) for 1,000 days. One of them, the *sender*, moves each of the others by 0.5 on the day and by 0.2 a day later. Every other same-day effect is 0.1. The six designs vary this world.
#
# | Design | What changes | Whose assumption holds |
# |---|---|---|
# | Recursive | Effects run one way only, and one market overreacts to the sender, by 1.2 | Cholesky, in the right order; magnitude restrictions fail |
# | Unequal sizes | The sender's shocks are twice as large as the next two markets', and four times the last two's | magnitude restrictions |
# | Common factor | An unobserved factor moves all markets as much as their own shocks do | de-factoring |
# | GARCH | Each shock's variance follows its own GARCH process | SVAR-GARCH |
# | Break | The links between markets are a quarter as strong until day 600 | break and event tests |
# | Drift | The links grow steadily from a quarter to full strength | weighted and TVP models |
#
# The truth is the spillover table of the markets' own shocks, at a horizon of 10 days. It leaves out the common factor. We fixed the designs before running any method on them.

# %%
N, T, BREAK, HORIZON = 5, 1000, 600, 10
DESIGNS = ["Recursive", "Unequal sizes", "Common factor", "GARCH", "Break", "Drift"]
SCORED = np.arange(299, T, 10)  # every tenth day, once all methods have started


def world(design, rng):
    """Data, ten outside series that also see the factor, and the true shares on the scored days."""
    same_day, next_day = 0.1 * (1 - np.eye(N)), np.zeros((N, N))
    same_day[1:, 0], next_day[1:, 0] = 0.5, 0.2
    if design == "Recursive":
        same_day, same_day[1, 0] = np.tril(same_day), 1.2
    paths = {"Break": np.where(np.arange(T) < BREAK, 0.25, 1), "Drift": np.linspace(0.25, 1, T)}
    strength = paths.get(design, np.ones(T))[:, None, None]
    sizes = [2, 1, 1, 0.5, 0.5] if design == "Unequal sizes" else 1
    impact, coefs = (np.eye(N) + strength * same_day) * sizes, 0.2 * np.eye(N) + strength * next_day
    a, b = (0.1, 0.85) if design == "GARCH" else (0, 0)
    factor = rng.standard_normal(T) * (design == "Common factor")

    y, variance = np.zeros((T + 1, N)), np.ones((T + 1, N))
    for t, noise in enumerate(rng.standard_normal((T, N))):
        shock = np.sqrt(variance[t]) * noise
        y[t + 1] = coefs[t] @ y[t] + impact[t] @ shock + factor[t]
        variance[t + 1] = 1 - a - b + a * shock**2 + b * variance[t]

    decay = (a + b) ** np.arange(HORIZON)[::-1, None]  # the impact term meets the last forecast
    ahead = 1 + decay * (variance[SCORED + 1, None] - 1)
    truth = variance_shares(coefs[SCORED, None], impact[SCORED], HORIZON, ahead)
    outside = factor[:, None] + rng.standard_normal((T, 10))
    return pd.DataFrame(y[1:]), pd.DataFrame(outside), truth


# %% [markdown]
# Every method sees the same samples. The columns are shuffled, and the sender takes each place in turn. Nothing is tuned: the settings are the library's defaults, except that we save time with 200 draws, 4 starts and 99 bootstrap samples. One entry is given inside knowledge, as a yardstick: Cholesky with the sender first.


# %%
def estimates(y, outside, seed):
    fixed = sp.VAR(y).fit()
    rolling = sp.RollingVAR(y, window=200, step=10).fit()
    dcc = sp.DCC(y).fit()
    draws = {"draws": 200, "seed": seed}
    return {
        "Cholesky, sender first": fixed.spillovers(HORIZON, sp.Cholesky(range(N))),
        "Cholesky, random order": fixed.spillovers(HORIZON, "cholesky"),
        "Symmetric root": fixed.spillovers(HORIZON, "symmetric"),
        "Generalized": fixed.spillovers(HORIZON),
        "Magnitude, uniform": fixed.spillovers(HORIZON, sp.Magnitude("uniform", **draws)),
        "Magnitude, paper": fixed.spillovers(HORIZON, sp.Magnitude("paper", **draws)),
        "FAVAR, own factor": sp.FAVAR(y).fit().spillovers(HORIZON).within(y.columns),
        "De-factored, own factor": sp.FAVAR(y, defactor=True).fit().spillovers(HORIZON),
        "De-factored, wide panel": sp.FAVAR(y, panel=outside, defactor=True)
        .fit()
        .spillovers(HORIZON),
        "Rolling, generalized": rolling.spillovers(HORIZON),
        "Rolling, magnitude": rolling.spillovers(HORIZON, sp.Magnitude("uniform", **draws)),
        "Weighted, generalized": sp.WeightedVAR(y).fit().spillovers(HORIZON),
        "TVP, generalized": sp.TVPVAR(y).fit().spillovers(HORIZON),
        "DCC, symmetric": dcc.spillovers(HORIZON, "symmetric"),
        "SVAR-GARCH": sp.SVARGARCH(y).fit(starts=4, seed=seed).spillovers(HORIZON),
    }


def alarms(y, seed):
    """Whether each test finds a change. The event test is told the day; the others search."""
    event = sp.event_probabilities(sp.RollingVAR(y).fit(), [BREAK], [0, 22], draws=200, seed=seed)
    found = {
        name: sp.QuPerron(y, max_breaks=1, change=change).test(99, brief=True, seed=seed).fit.dates
        for name, change in {"coefficients": "coefficients", "everything": "both"}.items()
    }
    on_day, later = event.table["probability"] >= 90
    return {
        "Event test, on the day": on_day,
        "Event test, after 22 days": later,
        "BLS": sp.bls_test(y, draws=99, seed=seed).p_value <= 0.05,
        **{f"Qu-Perron, {name}": len(dates) > 0 for name, dates in found.items()},
        "date error": abs(found["everything"][0] + 1 - BREAK)
        if len(found["everything"])
        else np.nan,
    }


# %% tags=["hide-input"]
def scores(shares, truth):
    """Errors in points on the scored days, for shares [day, receiver, source] in the true order."""
    cross = 1 - np.eye(N)
    error = (shares - truth) * cross
    index, true_index = (shares * cross).sum((1, 2)) / N, (truth * cross).sum((1, 2)) / N
    net, true_net = shares.sum(1) - shares.sum(2), truth.sum(1) - truth.sum(2)
    before = index[(SCORED >= BREAK - 100) & (SCORED < BREAK)].mean()
    rise = index[SCORED >= T - 100].mean() - before
    reached = SCORED[(SCORED >= BREAK) & (index >= before + rise / 2)]
    return {
        "bias": (index - true_index).mean(),
        "total": np.abs(index - true_index).mean(),
        "directional": np.abs(net - true_net).mean(),
        "pairwise": np.abs(error).sum((1, 2)).mean() / cross.sum(),
        "sender": 100 * (net.argmax(1) == true_net.argmax(1)).mean(),
        "delay": reached[0] + 1 - BREAK if len(reached) else np.nan,
        "rise": rise,
        "path": index,
        "true path": true_index,
    }


def heat(task):
    design, sample = task
    warnings.simplefilter("ignore", sp.SpilloversWarning)
    rng = task_rng(0, DESIGNS.index(design), sample)
    y, outside, truth = world(design, rng)
    y = y[np.insert(rng.permutation(N - 1) + 1, sample % N, 0)]
    rows = []
    for method, result in estimates(y, outside, sample).items():
        ordered = result.within(range(N))
        days = ordered.dates.get_indexer(SCORED) if result.time_varying else 0 * SCORED
        row = scores(ordered.shares[days], truth)
        rows.append({"design": design, "method": method, **row})
    identified = result.diagnostics["identified"]
    return rows, {"design": design, **alarms(y, sample), "SVAR-GARCH identified": identified}


# %%
samples = page.size(quick=5, paper=25)
heats = list(run_tasks(heat, list(product(DESIGNS, range(samples))), jobs=page.jobs))
race = pd.DataFrame([row for rows, _ in heats for row in rows])
tests = pd.DataFrame([row for _, row in heats])


# %% tags=["hide-input"]
def mean_of(score):
    return race.pivot_table(score, "method", "design", sort=False)


def error_of(score):
    return race.pivot_table(score, "method", "design", "sem", sort=False)


captions = {
    "pairwise": "Mean absolute error of a cross share, in points.",
    "directional": "Mean absolute error of a market's net spillover, in points.",
    "total": "Mean absolute error of the index, in points.",
    "bias": "The estimated index less the true one, in points.",
    "sender": "Percent of days on which the largest net sender is the true one. A guess gets 20.",
}
for k, (score, caption) in enumerate(captions.items()):
    page.table(
        mean_of(score).rename_axis(index=None, columns=None),
        f"Table 1{'abcde'[k]}",
        f"{caption} Means over {samples} samples, with Monte Carlo standard errors in brackets.",
        decimals=0 if score == "sender" else 1,
        published=error_of(score),
        tab=score.capitalize(),
    )
pairwise, bias, sender = mean_of("pairwise"), mean_of("bias"), mean_of("sender")
constant = [design for design in DESIGNS if design != "GARCH"]
page.judge(
    "cmp-generalized-high",
    bias.loc["Generalized", "Unequal sizes"],
    holds=bias.loc["Generalized", "Unequal sizes"] > 0,
)
three = pairwise.loc[["Magnitude, paper", "Cholesky, random order", "Generalized"], "Unequal sizes"]
page.judge("cmp-magnitude-better", three, holds=three.idxmin() == "Magnitude, paper")
three = pairwise.loc[["SVAR-GARCH", "Rolling, generalized", "DCC, symmetric"], "GARCH"]
page.judge("cmp-garch-better", three, holds=three.idxmin() == "SVAR-GARCH")

# %% [markdown]
# **Knowledge beats method.** Cholesky with the sender first has a pairwise error of {eval}`pairwise.loc["Cholesky, sender first", "Recursive"]` points in the recursive design, and does well wherever there is no factor. In a random order its error there is {eval}`pairwise.loc["Cholesky, random order", "Recursive"]`, and over all designs it names the sender in {eval}`f"{sender.loc['Cholesky, random order'].mean():.0f}"`% of samples.
#
# **Generalized shocks overstate the index, and understate net spillovers.** They count each same-day link in both directions. They still find our sender, because it is correlated with everyone and also leads them by a day.
#
# **Magnitude restrictions need unequal shocks.** With them, the uniform sampler's index is off by {eval}`bias.loc["Magnitude, uniform", "Unequal sizes"]` points, where the generalized one is off by {eval}`bias.loc["Generalized", "Unequal sizes"]`. Single shares are still off by {eval}`f"{pairwise.loc['Magnitude, uniform', 'Unequal sizes']:.0f}"` points. With weak links they invent spillovers: the bias is {eval}`f"{bias.loc['Magnitude, uniform', 'Drift']:.0f}"` points under drift. And when one market overreacts, as in the recursive design, they name the true sender in {eval}`f"{sender.loc['Magnitude, uniform', 'Recursive']:.0f}"`% of samples.
#
# **SVAR-GARCH is the best method or the worst.** Only it recovers the table without being told an order, and only in the design with changing variances. Elsewhere it has nothing to work with, and its own test says so (Table 3).
#
# **A common factor passes for spillovers.** Adding a factor made from the same five series to the VAR changes nothing. *De-factoring*, which regresses the factor out, does. With a factor from ten outside series it cuts the generalized bias from {eval}`f"{bias.loc['Generalized', 'Common factor']:.0f}"` to {eval}`f"{bias.loc['De-factored, wide panel', 'Common factor']:.0f}"` points, and does no harm elsewhere. With the series' own factor the bias is {eval}`signed(bias.loc["De-factored, own factor", "Common factor"])`, which is better still. But it takes a large sender for a factor too: with unequal sizes its bias is {eval}`signed(bias.loc["De-factored, own factor", "Unequal sizes"])`.
#
# All six designs have one dominant sender and weak feedback, which suits Cholesky. Another family of designs could rank the methods differently, as the {doc}`lesson <lesson>` shows.
#
# ### Following a change

# %% tags=["hide-input"]
trackers = list(pairwise.loc["Rolling, generalized":].index)
figure, axes = plt.subplots(1, 2, figsize=(8, 3.8), sharey=True)
for ax, design in zip(axes, ["Break", "Drift"], strict=True):
    runs = race[race["design"] == design]
    for method in trackers:
        ax.plot(SCORED, np.mean(list(runs.loc[runs["method"] == method, "path"]), 0), label=method)
    ax.plot(SCORED, runs["true path"].iloc[0], "k--", label="Truth")
    ax.set(title=design, xlabel="Day")
axes[0].set_ylabel("Spillover index (%)")
figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
page.figure(
    figure,
    "Figure 1",
    f"The mean path of each time-varying method over {samples} samples. Those that re-estimate the links follow the change, at a level set by their identification.",
    alt="Estimated and true indices under a break and under drift. Most estimates lie above the truth and rise with it.",
)
after_break = race[(race["design"] == "Break") & race["method"].isin(trackers)]
delays = after_break.groupby("method", sort=False).agg(
    **{"Rise (points)": ("rise", "mean"), "Delay (days)": ("delay", "mean")}
)
errors = after_break.groupby("method")[["rise", "delay"]].sem().set_axis(delays.columns, axis=1)
true_rise = np.ptp(after_break["true path"].iloc[0])
page.table(
    delays.rename_axis(None),
    "Table 2",
    f"How far each index rises after the break, and the days until it has made half of that rise. The true index rises by {true_rise:.0f} points at once. It is read every tenth day. Monte Carlo standard errors are in brackets.",
    decimals=0,
    published=errors,
)
delay = delays["Delay (days)"]
two = delay[["TVP, generalized", "Rolling, generalized"]]
page.judge("cmp-tvp-faster", two, holds=two.iloc[0] < two.iloc[1])

# %% [markdown]
# The TVP-VAR gets halfway in {eval}`f"{delay['TVP, generalized']:.0f}"` days, the rolling window in {eval}`f"{delay['Rolling, generalized']:.0f}"` and the weighted VAR in {eval}`f"{delay['Weighted, generalized']:.0f}"`. The TVP-VAR has the shortest memory at the default settings, and pays for it with a larger bias in Table 1d. The generalized indices exaggerate the rise, and magnitude restrictions, which start high, understate it. SVAR-GARCH assumes that the links never change, so any move in its index here is a misreading.
#
# ### Sounding the alarm
#
# The tests do not estimate a table, so they get a race of their own. In the first four designs the links never change, and an alarm is false. BLS is the test of {cite:t}`bai1998common` for one break in all coefficients.

# %% tags=["hide-input"]
flags = tests.drop(columns="date error").set_index("design").astype(float)
rates = 100 * flags.groupby(level=0, sort=False).mean().T
page.table(
    flags.groupby(level=0, sort=False).sum().T.rename_axis(columns=None),
    "Table 3",
    f"Samples with an alarm, out of {samples}. A count near half of that has a Monte Carlo standard error of {samples**0.5 / 2:.1f}. The break tests have a level of 5%, and the event test needs a probability of 90%. The last row counts the samples in which SVAR-GARCH reports that it is identified.",
    decimals=0,
)
false_alarms = rates[DESIGNS[:4]].mean(axis=1)
date_error = tests.loc[tests["design"] == "Break", "date error"].median()

# %% [markdown]
# The two tests of coefficients are honest and weak. Over the four designs without a change, the Qu-Perron test gives a false alarm in {eval}`f"{false_alarms['Qu-Perron, coefficients']:.0f}"`% of samples. It finds the break in {eval}`f"{rates.loc['Qu-Perron, coefficients', 'Break']:.0f}"`%, since most of this break is in the same-day links, which are not coefficients.
#
# The test of everything finds it in {eval}`f"{rates.loc['Qu-Perron, everything', 'Break']:.0f}"`%, and the median error of its date, in days, is {eval}`f"{date_error:.0f}"`. But it also fires in {eval}`f"{rates.loc['Qu-Perron, everything', 'GARCH']:.0f}"`% of the GARCH samples, where only the size of the shocks changes.
#
# The event test is made for a large shock on one day. A change in the links brings none, so it passes on the day in {eval}`f"{rates.loc['Event test, on the day', 'Break']:.0f}"`% of samples, and after 22 days in {eval}`f"{rates.loc['Event test, after 22 days', 'Break']:.0f}"`%.
#
# ## Did connectedness rise or fall in the debt crisis?
#
# {cite:t}`claeys2014` find that European bond markets became more connected in the crisis. {cite:t}`desantis2017` find that they became less so, and their footnote 10 puts the difference down to the other paper's common factor. But the two studies differ in more than the factor. One models spreads over Germany and the other yields; one uses generalized shocks and the other magnitude restrictions.
#
# We put both on the same ten countries, with two lags, windows of 200 days, taken every 20 days, and a horizon of 10. We compare two periods that both papers cover: *before* runs from January 2005 to August 2008, and *crisis* from May 2010 to February 2012. Then we try every combination of four choices.

# %%
EURO = ["AT", "BE", "FI", "FR", "NL", "ES", "GR", "IE", "IT", "PT"]
BEFORE, CRISIS = slice("2005-01", "2008-08"), slice("2010-05", "2012-02")
panels = {}
for form in ("levels", "changes"):
    yields = sp.datasets.load_yields(changes=form == "changes").loc["2004-03":"2012-02"]
    panels["spreads", form] = yields[EURO].sub(yields["DE"], axis=0)
    panels["yields", form] = yields[EURO]

rules = {
    "generalized": "generalized",
    "magnitude": sp.Magnitude("paper", draws=page.size(quick=5, paper=50)),
}
step = 20
paths = {}
for (series, form), y in panels.items():
    fits = {
        "factor": sp.FAVAR(y, lags=2, window=200, step=step).fit(),
        "no factor": sp.RollingVAR(y, lags=2, window=200, step=step).fit(),
    }
    for (factor, fit), (name, rule) in product(fits.items(), rules.items()):
        paths[series, form, factor, name] = fit.spillovers(10, rule, jobs=page.jobs).total


# %% tags=["hide-input"]
def periods(indices, before=BEFORE):
    means = {
        key: {"Before": s[before].mean(), "Crisis": s[CRISIS].mean()} for key, s in indices.items()
    }
    return pd.DataFrame(means).T.assign(Change=lambda t: t["Crisis"] - t["Before"])


grid = periods(paths).rename_axis(["Series", "Form", "Factor", "Shocks"])
change = grid["Change"]
ROSE, FELL = (
    ("spreads", "levels", "factor", "generalized"),
    ("yields", "levels", "no factor", "magnitude"),
)
OTHER = ("yields", "changes", "no factor", "magnitude")
switched = {OTHER[k]: (*ROSE[:k], OTHER[k], *ROSE[k + 1 :]) for k in range(4)}
figure, axes = plt.subplots(2, 2, figsize=(8, 5.4), sharex=True, sharey=True)
titles = ["Yields for spreads", "Changes for levels", "No factor", "Magnitude restrictions"]
for ax, title, key in zip(axes.flat, titles, switched.values(), strict=True):
    ax.plot(paths[ROSE], color="0.55", label="Claeys and Vašíček's choices")
    ax.plot(paths[key], label="With one choice switched")
    for span in (BEFORE, CRISIS):
        ax.axvspan(*paths[key][span].index[[0, -1]], color="0.94", zorder=0)
    ax.set_title(f"{title}: {change[key]:+.0f} points".replace("-", "−"))
figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)
figure.supylabel("Spillover index (%)")
figure.supxlabel("Date")
page.figure(
    figure,
    "Figure 2",
    f"One choice at a time. The shaded periods are compared, and each title gives the change between them; for the grey line it is {change[ROSE]:+.0f}.",
    alt="Four panels, each with the baseline index and the index after one choice is switched.",
)
page.table(
    change.unstack(["Factor", "Shocks"], sort=False),
    "Table 4",
    "The change in the index, in points, from before to the crisis, under all sixteen combinations. With a factor, the index counts it as an eleventh series, as Claeys and Vašíček do.",
    tab="Before: to August 2008",
)
early = periods(paths, slice("2005-01", "2007-06"))["Change"].rename_axis(change.index.names)
page.table(
    early.unstack(["Factor", "Shocks"], sort=False),
    "Table 4b",
    "The same changes, measured from a period that ends before the first money-market stress.",
    tab="Before: to June 2007",
)
flips = {
    name: int((np.sign(change.unstack(name)).prod(axis=1) < 0).sum()) for name in change.index.names
}
page.judge("cmp-rose", grid.loc[ROSE], holds=change[ROSE] > 0)
page.judge("cmp-fell", grid.loc[FELL], holds=change[FELL] < 0)
dropped = {"with the factor": change[ROSE], "without": change[switched["no factor"]]}
page.judge("cmp-footnote-10", dropped, holds=dropped["with the factor"] > 0 > dropped["without"])

# %% [markdown]
# Both papers' answers come back: {eval}`signed(change[ROSE])` points with the choices of Claeys and Vašíček, and {eval}`signed(change[FELL])` with those of De Santis and Zimic. Table 4 holds eight pairs that differ in a given choice alone. Switching between spreads and yields reverses the sign in {eval}`flips["Series"]` of its eight pairs, the identification in {eval}`flips["Shocks"]`, levels or changes in {eval}`flips["Form"]`, and the factor in {eval}`flips["Factor"]`.
#
# So footnote 10 does not hold as written. A factor made from the same series adds no information, and without it the index still changes by {eval}`signed(change[switched["no factor"]])` points.
#
# Its intuition is sound, though. Before the crisis, euro yields moved almost as one, and a spread takes that common move out. Subtracting Germany does what the footnote attributes to the factor. **The two papers answer different questions**: one is about yields, and the other about what is left of them after Germany's.
#
# The fall among yields survives every other choice. The rise among spreads is fragile: magnitude restrictions reverse it. Its size also depends on the dates, because the index of spreads jumps in mid-2007 (Figure 2), inside our *before*. Measured from a period that ends in June 2007, the rise is {eval}`signed(early[ROSE])` points, and the change under magnitude restrictions {eval}`signed(early[switched["magnitude"]])`.
#
# ### Every method on the same panel
#
# The remaining models want stationary data, so we give all of them daily changes.

# %%
blocks = {"core": EURO[:5], "periphery": EURO[5:]}
everything = {}
for series in ("spreads", "yields"):
    y = panels[series, "changes"]
    rolling = sp.RollingVAR(y, lags=2, window=200, step=step).fit()
    tvp = sp.TVPVAR(y, lags=2).fit()
    garch = sp.SVARGARCH(y, lags=2).fit(page.size(quick=4, paper=16), jobs=page.jobs)
    results = {
        "Rolling, generalized": rolling.spillovers(10),
        "Rolling, Cholesky": rolling.spillovers(10, "cholesky"),
        "Rolling, symmetric root": rolling.spillovers(10, "symmetric"),
        "Rolling, magnitude (uniform)": rolling.spillovers(10, sp.Magnitude(draws=200)),
        "De-factored, generalized": sp.FAVAR(y, 2, defactor=True, window=200, step=step)
        .fit()
        .spillovers(10),
        "Weighted, generalized": sp.WeightedVAR(y, lags=2).fit().spillovers(10),
        "TVP, generalized": tvp.spillovers(10),
        "TVP, core and periphery as blocks": tvp.block_spillovers(blocks, 10),
        "DCC, generalized": sp.DCC(y, lags=2).fit().spillovers(10),
        "SVAR-GARCH": garch.spillovers(10),
    }
    everything[series.capitalize()] = periods({k: result.total for k, result in results.items()})

# %% tags=["hide-input"]
everything = pd.concat(everything, axis=1)
page.table(
    everything,
    "Table 5",
    "The mean index before and in the crisis, in percent, from daily changes.",
)
levels = everything["Yields", "Crisis"].drop("TVP, core and periphery as blocks")
moves = everything.xs("Change", axis=1, level=1)

# %% [markdown]
# Among yields the index falls under {eval}`int((moves["Yields"] < 0).sum())` of the {eval}`len(moves)` methods, and among spreads it rises under {eval}`int((moves["Spreads"] > 0).sum())`. Regressing the series' own factor out reverses both signs: {eval}`signed(moves.loc["De-factored, generalized", "Yields"])` points for yields and {eval}`signed(moves.loc["De-factored, generalized", "Spreads"])` for spreads. So a factor can flip the answer, if it is removed and not merely added. The race warns against reading much into that, since a large sender is removed as if it were a factor.
#
# The levels differ too. For the same yields in the crisis they run from {eval}`f"{levels.min():.0f}"` to {eval}`f"{levels.max():.0f}"`, leaving aside the block index, which has another scale. Never compare an index across methods.
#
# ## Magnitude restrictions enter the event race
#
# {cite:t}`boeckelmann2020` ask which model traces a known event to the right sector, sovereign or banks. They had to leave out magnitude restrictions, because daily estimates took too long. We enter them on the same filtered CDS spreads, events and 100-day windows as in {doc}`that replication <../svar_garch/replication>`.

# %%
controls = sp.datasets.load_cds_controls().drop(columns="Brent")
changes = sp.datasets.load_cds().join(controls).dropna().diff().dropna()
cds = sp.filter_common_factors(changes.drop(columns=controls.columns), changes[controls.columns])
events = sp.datasets.load_cds_events()

daily, dcc = sp.RollingVAR(cds, lags=2, window=100).fit(), sp.DCC(cds, lags=2).fit()
models = {
    "SVAR-GARCH": sp.SVARGARCH(cds, lags=2).fit(8, jobs=page.jobs).spillovers(10),
    "Rolling, Cholesky": daily.spillovers(10, "cholesky"),
    "Rolling, generalized": daily.spillovers(10),
    "DCC, Cholesky": dcc.spillovers(10, "cholesky"),
    "DCC, symmetric root": dcc.spillovers(10, "symmetric"),
}
sent = {name: result.to_others for name, result in models.items()}

# The score reads two days for each event, so only those are drawn.
rows = daily.dates.searchsorted(events["date"])
needed = daily.system.take(np.unique(np.clip([rows - 5, rows + 5], 0, len(daily.dates) - 1)))
entrants = {
    "Magnitude, paper's sampler": sp.Magnitude("paper", page.size(quick=20, paper=200)),
    "Magnitude, uniform": sp.Magnitude("uniform", page.size(quick=500, paper=2000)),
}
for name, rule in entrants.items():
    sent[name] = rule.spillovers(needed, 10, jobs=page.jobs).to_others.reindex(daily.dates)

# %% tags=["hide-input"]
correct = pd.DataFrame({k: sp.score_events(v, events)["correct"] for k, v in sent.items()}).dropna()
hits = {name: binomtest(int(column.sum()), len(column)) for name, column in correct.items()}
hits = pd.DataFrame(
    {name: [test.statistic, *test.proportion_ci()] for name, test in hits.items()},
    ["Right (%)", "95% interval, from", "to"],
).T.mul(100)
page.table(
    hits,
    "Table 6",
    f"The percent of {len(correct)} events traced to the right sector. A coin gets 50.",
    decimals=0,
)
right = hits["Right (%)"]
page.judge(
    "cmp-event-race",
    right[["SVAR-GARCH", *entrants]],
    holds=right["SVAR-GARCH"] > right.drop("SVAR-GARCH").max(),
)

# %% [markdown]
# Magnitude restrictions get {eval}`f"{right[list(entrants)].iloc[0]:.0f}"`% right with the paper's sampler and {eval}`f"{right[list(entrants)].iloc[1]:.0f}"`% with the uniform one, and SVAR-GARCH gets {eval}`f"{right['SVAR-GARCH']:.0f}"`%. The interval includes 50 for {eval}`int(((hits.iloc[:, 1] < 50) & (hits.iloc[:, 2] > 50)).sum())` of the {eval}`len(hits)` models, and all the intervals overlap, so these events cannot rank them. Many calls are so close that the number of draws can move a sampler's score by several points. Our bank spreads are not the paper's, and events that are close in time make the true intervals wider still.
#
# ## Which method? A guide
#
# Choose the series first, since that choice can change the sign of the answer. Then find your question.
#
# ```{div} guide
# **How connected are these markets?** {doc}`Generalized VAR <../diebold_yilmaz/lesson>`.
# : *Assumes* no order; each shock carries what is correlated with it. *Costs* one regression.
#   *Fails* as a level: it is too high, and counts common news as spillovers.
#
# **Who sends, when I know who moves first?** {doc}`Cholesky <../diebold_yilmaz/lesson>`.
# : *Assumes* no same-day feedback. *Costs* one regression.
#   *Fails* silently in the wrong order, which reverses directions and barely moves the index.
#
# **How connected, when links run both ways?** {doc}`Symmetric root <../diebold_yilmaz/lesson>`, or {doc}`DCC <../svar_garch/lesson>` for a daily index.
# : *Assumes* equal effects in both directions. *Costs* one regression; DCC adds a GARCH fit a series.
#   *Fails* at direction, and can name a market that overreacts as the sender.
#
# **Who sends, when one market is in turmoil?** {doc}`Magnitude restrictions <../magnitude_restrictions/lesson>`.
# : *Assumes* common units, and that no market overreacts to another. *Costs* hundreds of draws a date.
#   *Fails* when shocks are alike in size or links are weak. Report the bands and the sampler.
#
# **Who sends, day by day?** {doc}`SVAR-GARCH <../svar_garch/lesson>`.
# : *Assumes* fixed links and changing variances. *Costs* years of daily data, and many starts.
#   *Fails* without heteroskedasticity, which it detects, and with a hidden factor, which it does not.
#
# **How has it changed?** {doc}`TVP or weighted VAR <../multiple_shocks/lesson>`.
# : *Assumes* gradual change. *Costs* one pass over the data, and an identification.
#   *Fails* by noise with a short memory, and by delay with a long one. A rolling window adds false drops.
#
# **How much does one group move another?** {doc}`Multiple shocks <../multiple_shocks/lesson>`.
# : *Assumes* groups chosen beforehand. *Costs* no more than the generalized table.
#   *Fails* as that table does: what the groups share is credited to both.
#
# **Is it only common news?** {doc}`De-factoring <../favar_breaks/lesson>`.
# : *Assumes* that what the series share is outside news. *Costs* a factor model, or a wider panel.
#   *Fails* when one of the series is a large sender: a factor made from them removes its spillovers.
#
# **Did this event matter?** {doc}`Bootstrap event test <../bootstrap_events/lesson>`.
# : *Assumes* a known date and a large shock. *Costs* two thousand refits a window.
#   *Fails* to see a quiet change in the links, and at long leads takes volatility for an event.
#
# **Did transmission change, and when?** {doc}`Qu-Perron <../favar_breaks/lesson>`.
# : *Assumes* a few sharp breaks. *Costs* a search for every bootstrap draw.
#   *Fails* to see same-day contagion in the coefficients; the test of everything confuses it with larger shocks.
# ```
#
# When two methods could answer your question, run both. Believe what they agree on.
