# %% [markdown] tags=["summary"]
# # Replication: Boeckelmann and Stalla-Bourdillon
#
# {cite:t}`boeckelmann2020` trace credit risk among euro-area governments and banks, day by day, with shocks identified by their changing variances. They argue that this model reacts faster than rolling windows, and finds the true source of a crisis more often than its rivals. We have {eval}`y.shape[1]` of their 16 series, partly from other sources.
#
# ## The verdict
#
# **The mean size of the spillovers matches. Their direction does not.** We find a mean index of {eval}`result.total.mean()` against the published 37, and a peak of {eval}`f"{result.total.max():.0f}"` against 61. The model passes every test of identification, and its index leads those of the rolling VARs, as the paper says.
#
# But our table of who sends to whom bears little relation to the paper's. Asked for the source of known events, the model is right {eval}`f"{race.loc['iii', 'SVAR-GARCH']:.0f}"`% of the time, which is no better than a coin. The paper has 68%. Most of the regressions on economic channels come out differently.
#
# Our data may be the cause: the bank spreads are on other debt, and some quotes are stale. The method is also delicate. Other controls, half the sample, or a lower peak of the likelihood can each change the largest sender. One such variant has a mean index of {eval}`f"{robust['Mean'].max():.0f}"`.

# %% tags=["hide-input"]
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.dates import MonthLocator
from scipy.stats import binomtest
from statsmodels.tsa.api import VAR as TestVAR

import spillovers as sp
from spillovers.datasets.cds import BANKS, load_cds, load_cds_controls, load_cds_events
from spillovers.datasets.covariates import load_export_shares, load_wdi, load_weo
from spillovers.paths import book_root
from spillovers.replication import Replication
from spillovers.replication.regressions import regress

# The text reports stale quotes, persistence near one, doubtful labels and rarely found optima.
for category in (sp.DataWarning, sp.UnstableWarning):
    warnings.simplefilter("ignore", category)
warnings.filterwarnings("ignore", "The labels are not one to one|Only one of")
page = Replication("svar_garch")
page.verdicts()


def printed(name, **options):
    return pd.read_csv(book_root() / "data/published/svar_garch" / f"{name}.csv", **options)


# %% [markdown]
# ## The data
#
# A credit default swap (CDS) insures against a borrower's default, and its spread is the yearly premium, in basis points (hundredths of a percent). We use five-year spreads on weekdays from November 2008 to November 2018. They differ from the paper's in five ways.
#
# | | The paper | This page |
# |---|---|---|
# | Sample | January 2008 to March 2019 | starts after the failure of Lehman Brothers, and ends four months early |
# | Sovereigns | nine | seven: no Netherlands, and no Greece, whose quotes freeze in 2012 |
# | Banking sectors | seven, from 28 banks | six, from 14 banks: no Portugal |
# | Bank debt | senior | subordinated, which is riskier and moves more |
# | Common factors | two iTraxx indices, a funding spread, Euro Stoxx 50, VIX, US and UK CDS | Euro Stoxx 50, VIX and UK CDS |
#
# The sovereign spreads are Datastream's. The bank spreads come from a public repository that calls them sample data and the originals proprietary. In a comparison that this page cannot rerun, the weekly changes of three banks correlated about 0.85 with Datastream's.
#
# A sovereign goes by its country code, such as IT. A sector, such as IT banks, is the mean of its banks.

# %% tags=["hide-input"]
MARKETS = printed("table_2", index_col=0).columns
FACTORS = ["VIX", "EuroStoxx", "UK", "UK banks", "US", "US banks"]
FACTORS += ["iTraxx Europe", "iTraxx Crossover", "Euribor-EONIA"]
quotes = load_cds().join(load_cds_controls())
if page.supplied is not None:
    theirs = page.supplied.filter([*MARKETS, *FACTORS, "Brent", "Macro news"])
    quotes = theirs.join(quotes.drop(columns=theirs.columns, errors="ignore"), how="outer")
daily = quotes.filter([*MARKETS, *FACTORS]).dropna()
levels, changes, events = daily.filter(MARKETS), daily.diff().dropna(), load_cds_events()
stale = 100 * changes.eq(0).mean()

banks = printed("table_10", index_col="country").rename(columns={"banks": "The paper"})
banks["This page"] = pd.Series({k: ", ".join(names.values()) for k, names in BANKS.items()})
page.table(banks.fillna("none").rename_axis(None), "Table 10", "The banks in each country's mean.")

# %% tags=["hide-input"]
figure, axes = plt.subplots(1, 2, figsize=(8, 3), sharey=True)
for ax, (code, country) in zip(axes, {"IT": "Italy", "ES": "Spain"}.items(), strict=True):
    ax.plot(levels.loc["2018", code], label="Sovereign")
    ax.plot(levels.loc["2018", f"{code} banks"], "--", label="Banks")
    ax.axvline(pd.Timestamp("2018-05-30"), color="0.3", lw=0.8, ls=":")
    ax.set(title=country, xlabel="Date")
    ax.xaxis.set_major_locator(MonthLocator(range(1, 13, 2)))
axes[0].set(ylabel="CDS spread (basis points)", yscale="log")
axes[0].set_yticks([25, 50, 100, 200, 400], ["25", "50", "100", "200", "400"])
axes[0].minorticks_off()
axes[0].legend(loc="center left")
page.figure(
    figure,
    "Figure 1",
    "Sovereign and bank spreads rose together in Italy's political crisis. The dotted line is 30 May 2018. "
    "The chart alone cannot say which moved the other.",
    alt="CDS spreads of Italy, Spain and their banks in 2018, all rising in late May.",
    tab="Figure 1",
)
page.figure(
    sp.plots.small_multiples(
        changes[levels.columns], ylabel="Daily change (basis points)", sharey=False
    ),
    "Figure A.1",
    "The daily changes before filtering. Most markets are stormy from 2010 to 2012, but not on the same days or to the same degree. The model needs those differences.",
    alt="Daily changes of each CDS spread, with bursts of volatility from 2010 to 2012.",
    tab="Figure A.1",
)

# %% [markdown]
# The data have three flaws that matter later.
#
# - **Stale quotes.** The spread does not move on {eval}`f"{stale['DE']:.0f}"`% of days for Germany, {eval}`f"{stale['FR']:.0f}"`% for France and {eval}`f"{stale['BE banks']:.0f}"`% for the Belgian banks.
# - **Single banks.** From 2016 the Italian mean is dominated by Monte dei Paschi, whose spread moves in large jumps, such as the drop of April 2018. The Belgian sector is one bank, and its changes correlate only {eval}`f"{changes['BE banks'].corr(changes['FR banks']):.2f}"` with those of the French banks.
# - **A jump without news.** On 22 September 2014 every banking sector's spread rises, by {eval}`f"{100 * (levels.filter(like='banks').pct_change().asof('2014-09-22')).median():.0f}"`% at the median, while the sovereigns hardly move. The terms of the contracts probably changed.
#
# ## The model
#
# Equation (23) of the paper regresses each spread's change on the changes of the common factors. The residuals enter a VAR with two lags, whose shocks follow GARCH processes, as in the [lesson](lesson). The horizon is 10 days. The paper does not say how it searched the likelihood; we keep the best of many random starts.

# %%
y = sp.filter_common_factors(changes.filter(MARKETS), changes.filter(FACTORS))
starts = page.size(quick=12, paper=100)
fit = sp.SVARGARCH(y, lags=2).fit(starts, seed=0, jobs=page.jobs)
result = fit.spillovers(horizon=10)

# %% tags=["hide-input"]
chosen = sp.lag_criteria(y).idxmin().rename(str.upper)
page.judge("sg-lags", chosen, holds=(chosen == 2).any())

# %% [markdown]
# The information criteria (AIC, BIC and HQ) disagree on our data, and none picks two lags. We keep the paper's two.
#
# ### Is it identified?
#
# With $N$ series, at least $N - 1$ shocks must have changing variances. Table 9 tests, for each *rank* $r$ in turn, that only $r$ of them do. The [lesson](lesson) explains the tests Q1, Q2 and LM.

# %% tags=["hide-input"]
tests, persistence = fit.tests.loc[1:], fit.garch["persistence"]
worst = tests.filter(like=" p").max(axis=1).map(lambda p: "< 0.00001" if p < 1e-5 else f"{p:.5f}")
page.table(
    tests[["Q1", "Q2", "LM", "Q2 df"]]
    .rename(columns={"Q2 df": "df of Q2 and LM"})
    .assign(**{"Largest p": worst}),
    "Table 9",
    "Tests that only the first $r$ shocks (the rank) are heteroskedastic, with one lag. Q1 has one degree of freedom. "
    "The paper's Q1, in brackets, comes from 16 series, so only the decisions compare.",
    published=printed("table_9", index_col="rank"),
    tab="Table 9",
)
errors = fit.std_errors["garch"].add_suffix(" s.e.")
page.table(
    fit.garch.join(errors).sort_index(axis=1),
    "GARCH estimates",
    "The coefficients $a$ (arch) and $b$ (garch) of each shock, with standard errors (s.e.) that allow for fat tails.",
    decimals=4,
    tab="GARCH estimates",
)
page.judge("sg-identified", {"largest p": tests["Q1 p"].max()}, holds=(tests["Q1 p"] < 0.01).all())
page.judge(
    "sg-persistence",
    {"lowest": persistence.min(), "median": persistence.median()},
    holds=persistence.between(0.85, 0.95).all(),
)

# %% [markdown]
# Every rank is rejected by all three tests, so the model is identified. Our variances are far more persistent than the paper reports: {eval}`int((persistence > 0.99).sum())` of the {eval}`len(persistence)` sums $a + b$ exceed 0.99. The shocks' long-run variances are then poorly determined, but a 10-day decomposition hardly uses them.
#
# ### Who sends to whom
#
# Each shock is named after a market, so that the own shares are as large as possible in sum.

# %% tags=["hide-input"]
table = result.table
page.table(
    result.summary(),
    "Tables 1 and 2",
    "Mean daily shares in percent, with the margins of the paper's Table 1. Rows receive and columns send, "
    "so the paper's table, in brackets, is transposed. Its shares are of 16 shocks.",
    decimals=0,
    published=page.published("sg-table-2").T,
    tab="Table 2",
)
page.figure(
    result.plot("table"),
    "Table 2 as a heat map",
    "The shock labelled FR reaches every sovereign, and the one labelled FR banks reaches the German and Spanish banks.",
    alt="Heat map of the mean shares, with a dark column for France.",
    tab="Heat map",
)
page.judge("sg-table-2", table.T)
if len(table) == len(MARKETS):
    page.judge("sg-table-2-full", table.T)
page.judge("sg-mean", result.total.mean())
page.judge("sg-peak", result.total.max())

own = np.arange(len(table))
same_labels = {
    f"percent of days, by {reading}": 100 * (result.shares.argmax(axis) == own).all(axis=1).mean()
    for reading, axis in (("shock", 1), ("market", 2))
}
failures = {"fail by shock": fit.labels.by_shock, "fail by market": fit.labels.by_variable}
page.judge("sg-labels", failures, holds=fit.labels.one_to_one)
page.judge("sg-daily-labels", same_labels, holds=max(same_labels.values()) == 100)
listed = events[events["market"].isin(y.columns) & events["date"].between(*result.dates[[0, -1]])]
paper_to = (
    page.published("sg-table-2")
    .loc[table.index, table.index]
    .pipe(lambda t: t.sum(axis=1) - np.diag(t))
)

# %% [markdown]
# The mean index is close to the paper's, but the cells behind it are not. Among the series that we share, the paper's largest sender is {eval}`paper_to.idxmax()`, and France sends {eval}`int(paper_to["FR"])` points. Here France sends {eval}`f"{result.to_others['FR'].mean():.0f}"`, and explains more of Belgium than Belgium does.
#
# We doubt that this is French news. The model has exactly as many shocks as markets. If the filter misses a factor common to all sovereigns, that factor must take one market's name. Our filter lacks the iTraxx indices, so it probably leaves more behind than the paper's.
#
# The paper's one-to-one rule can be read in two ways. Each shock does explain more of its own market than of any other. But for {eval}`fit.labels.by_variable`, another market's shock explains more than their own. In the paper's table both readings hold.
#
# The paper adds that each day's own table gives the same labels. Ours do on {eval}`f"{same_labels['percent of days, by shock']:.0f}"`% of days on the first reading, but on {eval}`f"{same_labels['percent of days, by market']:.0f}"`% on the second. So that verdict rests on the weaker reading.
#
# ## Large shocks and events
#
# The paper searched the press around its own large shocks, and lists 117 events in Table 11 (shown [below](#sg-race)). Of these, {eval}`len(listed)` fall in our markets and sample. We ask whether our large shocks, of either sign, land on the same list.

# %%
large = sp.match_events(fit.shocks, events, threshold=6, window=5)

# %% tags=["hide-input"]
figure = sp.plots.small_multiples(
    fit.shocks / fit.shocks.std(), ylabel="Shock (standard deviations)"
)
for ax, market in zip(figure.axes, y.columns, strict=False):
    for date in listed.loc[listed["market"] == market, "date"]:
        ax.axvline(date, color=sp.plots.COLORS[1], lw=0.6, zorder=1)
    ax.plot("date", "size", "k.", ms=4, data=large[large["market"] == market])
page.figure(
    figure,
    "Figure 2",
    "The structural shocks. Dots mark those beyond six standard deviations, and vertical lines the paper's events for that market.",
    alt="Structural shocks of each market, with the largest marked and the listed events as vertical lines.",
)
page.judge("sg-large-shocks", len(large) / y.shape[1])
page.judge("sg-matches", 100 * large["matched"].mean())

# %% [markdown]
# We find {eval}`len(large)` large shocks, and {eval}`int(large["matched"].sum())` lie within five trading days of an event in their market. This is a harder test than the paper's, since the list was not drawn up for our shocks. A [later section](#sg-chance) compares the rate with chance.
#
# ## Four rival models
#
# Two rivals refit a VAR on windows of 100 days, with Cholesky or generalized (GIRF) shocks. Two use the dynamic conditional correlation (DCC) model of {cite:t}`engle2002`, with Cholesky shocks or the symmetric root of {cite:t}`fengler2018`. The paper states no Cholesky order, so we take that of its Table 2, with banks first.

# %%
rolling = sp.RollingVAR(y, lags=2, window=100).fit()
dcc = sp.DCC(y, lags=2).fit()
models = {
    "SVAR-GARCH": result,
    "VAR Cholesky": rolling.spillovers(10, "cholesky"),
    "VAR GIRF": rolling.spillovers(10, "generalized"),
    "DCC Cholesky": dcc.spillovers(10, "cholesky"),
    "DCC Fengler": dcc.spillovers(10, "symmetric"),
}
totals = pd.DataFrame({name: model.total for name, model in models.items()}).dropna()


# %% tags=["hide-input"]
def lines(paths, ax, days=10):
    """Moving averages of several indices, with the legend above them."""
    sp.plots.index_plot({name: path.rolling(days).mean() for name, path in paths.items()}, ax=ax)
    ax.legend(ax.lines, list(paths), ncols=5, loc="lower left", bbox_to_anchor=(0, 1))
    return ax.figure


page.figure(
    lines(totals, plt.subplots(figsize=(8, 4))[1]),
    "Figure 3",
    "The total index of five models, as 10-day moving averages. The rolling VARs find the most spillover.",
    alt="Five total spillover indices from 2009 to 2018; the generalized rolling VAR is the highest.",
)
means, rivals = totals.mean(), list(totals.columns[1:])
periods = pd.DataFrame(
    {
        "2009": totals.loc["2009"].mean(),
        "2012": totals.loc["2012"].mean(),
        "After 2012": totals.loc["2013":].mean(),
    }
)
u_shaped = periods.index[periods.idxmin(axis=1) == "2012"]
periods["2013 to August 2014"] = totals.loc["2013":"2014-08"].mean()
page.table(periods.assign(All=means), "Means of Figure 3", "The total index by period, in percent.")
page.judge("sg-less-integrated", means[:3], holds=means["SVAR-GARCH"] < means[rivals[:2]].min())
page.judge("sg-u-shape", {"U-shaped": u_shaped}, holds=len(u_shaped) == 5)

# %% [markdown]
# SVAR-GARCH lies below the rolling VARs, as in the paper. Part of their higher level is noise: each equation fits {eval}`2 * y.shape[1] + 1` coefficients to 98 days, and every chance coefficient counts as a spillover. The DCC models use the whole sample, and lie lower still.
#
# Every index is U-shaped, with a low around 2012, but the evidence is weak. The U of SVAR-GARCH is shallow. The rivals owe most of their later rise to the years from September 2014, which open with the jump in our bank spreads. Our own peak falls on {eval}`result.total.idxmax()`.
#
# ### Which index moves first?
#
# One series *Granger-causes* another if its past helps to forecast it. An index that reacts sooner should Granger-cause a slower one, and not the reverse.

# %% tags=["hide-input"]
granger = {}
for rival in rivals:
    pair = TestVAR(totals[["SVAR-GARCH", rival]].diff().dropna().to_numpy()).fit(2)
    for direction, (caused, causing) in {"leads": (1, 0), "follows": (0, 1)}.items():
        test = pair.test_causality(caused, causing)
        granger[direction, rival] = {"F": test.test_statistic, "p": test.pvalue}
paper_granger = printed("table_3", index_col=[0, 1]).rename_axis(["SVAR-GARCH", "Rival"])
granger = pd.DataFrame(granger).T.reindex(paper_granger.index)
page.table(
    granger,
    "Table 3",
    "Granger tests between the changes of the indices, with two lags. A small p says that SVAR-GARCH leads, or follows, the rival. "
    "Published values are in brackets.",
    decimals={"F": 2, "p": 3},
    published=paper_granger,
)
leads, follows = granger.loc["leads", "p"], granger.loc["follows", "p"]
page.judge("sg-leads", leads[:2], holds=(leads[:2] < 0.05).all())
page.judge("sg-not-led", follows[:2], holds=(follows[:2] >= 0.05).all())
with_dcc = pd.concat([leads[2:].add_prefix("leads "), follows[2:].add_prefix("follows ")])
page.judge("sg-dcc-leads", with_dcc, holds=list(with_dcc < 0.05) == [False, False, False, True])

# %% [markdown]
# At the 5% level, {eval}`int(((granger["p"] < 0.05) == (paper_granger["p"] < 0.05)).sum())` of the eight decisions agree with the paper. SVAR-GARCH leads the rolling indices, and they do not lead it. The exception is that both DCC indices lead ours, where the paper finds only one.
#
# ### What each model assumes about impacts
#
# Annex A.4 argues that each rival fixes part of the answer in advance. Cholesky sets half of the same-day effects to zero. The symmetric root makes the effect of $i$ on $j$ equal to that of $j$ on $i$. Generalized shocks do the same once responses are measured in standard deviations, because both effects are then the correlation.

# %% tags=["hide-input"]
deviations = pd.Series(np.sqrt(np.diag(rolling.system.sigma[-1])), y.columns)
sources = {
    "SVAR-GARCH": (fit, "heteroskedasticity"),
    "VAR Cholesky": (rolling, "cholesky"),
    "VAR GIRF": (rolling, "generalized"),
    "DCC Cholesky": (dcc, "cholesky"),
    "DCC Fengler": (dcc, "symmetric"),
}
impacts = {}
for name, (model, rule) in sources.items():
    impact = model.impulse_responses(1, rule).to_numpy().reshape(table.shape)
    impact = pd.DataFrame(impact, y.columns, y.columns)
    impact = impact.div(deviations, axis=0) if rule == "generalized" else impact
    impacts[name] = {
        "IT on IT banks": impact.loc["IT banks", "IT"],
        "IT banks on IT": impact.loc["IT", "IT banks"],
        "Triangular": np.allclose(impact, np.tril(impact)),
        "Symmetric": np.allclose(impact, impact.T),
    }
impacts = pd.DataFrame(impacts).T
page.table(
    impacts,
    "Annex A.4",
    "The impact of a one-standard-deviation shock at the end of the sample, in basis points (for VAR GIRF, in the receiver's standard deviations).",
    decimals=2,
)
shapes = {
    shape: list(impacts.index[impacts[shape].astype(bool)]) for shape in ("Triangular", "Symmetric")
}
page.judge(
    "sg-symmetry", shapes, holds=shapes == {"Triangular": rivals[::2], "Symmetric": rivals[1::2]}
)

# %% [markdown]
# With banks first in the Cholesky order, only SVAR-GARCH is free to find that the sovereign moves the banks more than the banks move the sovereign. Its own assumption is that these effects never change.
#
# ### Italy in May 2018
#
# The paper's showcase is a political crisis, which a good model should trace to the sovereign. Its rule compares the changes in outward spillovers "5 days around" an event. We read this as the change from five trading days before to five after, and use the date in Table 11.

# %% tags=["hide-input"]
figure, axes = plt.subplots(3, 1, figsize=(8, 6.5), sharex=True)
for name, model in models.items():
    sent = model.to_others.loc["2018-04-15":"2018-07-15"]
    for ax, path in zip(
        axes, (sent["IT"], sent["IT banks"], sent["IT"] - sent["IT banks"]), strict=True
    ):
        ax.plot(path, label=name, lw=2.2 if model is result else 1.1)
for ax, title in zip(
    axes, ("From the sovereign", "From the banks", "Sovereign less banks"), strict=True
):
    ax.axvspan(pd.Timestamp("2018-05-23"), pd.Timestamp("2018-06-06"), color="0.92", zorder=0)
    ax.set(title=title, ylabel="To others (points)")
axes[-1].set_xlabel("Date")
figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
page.figure(
    figure,
    "Figure 4",
    "Outward spillovers from Italy. The shaded days are the five before and after 30 May 2018. "
    "Only SVAR-GARCH shows a large and lasting rise for the sovereign, but it dips when the crisis peaks.",
    alt="Outward spillovers of the Italian sovereign and banks in five models, April to July 2018.",
)
crisis = events[(events["market"] == "IT") & (events["date"] == "2018-05-30")]
italy = pd.concat(
    {name: sp.score_events(model, crisis).iloc[0] for name, model in models.items()}, axis=1
).T
seen = italy["correct"].astype(bool) & (italy["change"] > 0)
moves = italy.loc["SVAR-GARCH"]
page.judge(
    "sg-italy",
    {"sovereign": moves["change"], "banks": moves["counterpart change"]},
    holds=seen["SVAR-GARCH"],
)
page.judge(
    "sg-italy-only",
    {"rivals that do": seen[rivals].index[seen[rivals]]},
    holds=not seen[rivals].any(),
)
outward = result.to_others["IT"]
may = pd.DataFrame(
    {
        "date": outward.loc["2018-05-14":"2018-06-01"].index,
        "market": "IT",
        "counterpart": "IT banks",
    }
)
may = sp.score_events(result, may)
may_seen = may[may["correct"] & (may["change"] > 0)]

# %% [markdown]
# SVAR-GARCH passes, but narrowly, and it is not alone. Over the two months it does tell the paper's story: the sovereign sends {eval}`f"{outward.asof('2018-04-16'):.0f}"` points in mid-April and {eval}`f"{outward.asof('2018-06-15'):.0f}"` in mid-June, while the banks stay low.
#
# At the height of the crisis, however, it falls from {eval}`f"{outward.asof('2018-05-28'):.0f}"` to {eval}`f"{outward.asof('2018-05-29'):.0f}"`. Our Italian quote is stale on 29 May, the day when the other spreads jump, so the model looks for the source elsewhere. Of the {eval}`len(may)` trading days from 14 May to 1 June, {eval}`len(may_seen)` would pass as the date of the event.
#
# (sg-race)=
# ### The race over all events
#
# An event is traced correctly if its own sector's outward spillover rises more than that of the country's other sector. That needs both sectors, which we have for Belgium, France, Germany, Italy and Spain.
#
# The paper scores five lists of events:
#
# - **(i)** Its 18 least contestable sovereign events, which it does not mark. We take all votes, political events and rating actions. A language model sorted the events into these kinds.
# - **(ii)** All sovereign events, and **(iii)** all events.
# - **(iv)** and **(v)** Lists from two other studies. It does not print them, so we cannot score them.

# %%
sovereign = events[events["sector"] == "sovereign"]
lists = {"i": sovereign[sovereign["kind"] == "politics or rating"], "ii": sovereign, "iii": events}


def hit_rates(chosen, window=5, measure=lambda model: model.to_others):
    scores = {name: sp.score_events(measure(m), chosen, window) for name, m in models.items()}
    correct = pd.DataFrame({name: score["correct"] for name, score in scores.items()}).dropna()
    return {**(100 * correct.mean()), "Events": len(correct)}


race = pd.DataFrame.from_dict(
    {key: hit_rates(chosen) for key, chosen in lists.items()}, orient="index"
)

# %% tags=["hide-input"]
for key, study in {"iv": "Candelon", "v": "Alexandre"}.items():
    if page.supplied is not None and len((flags := page.supplied.filter(like=study)).columns):
        marked = flags.rename(columns=lambda name: name[-2:]).stack().loc[lambda flag: flag == 1]
        marked = marked.index.to_frame(index=False, name=["date", "market"])
        race.loc[key] = hit_rates(marked.assign(counterpart=marked["market"] + " banks"))
lead = race["SVAR-GARCH"] - race[rivals].max(axis=1)
page.table(
    race.rename_axis("List"),
    "Table 4",
    "The percent of events traced to the right sector, on the events that all five models can score. Published values are in brackets.",
    decimals={"Events": 0},
    published=page.published("sg-table-4"),
    tab="Table 4",
)
couples = {m: c for m, c in events[["market", "counterpart"]].to_numpy() if m in y and c in y}
readings = {f"{w} on each side": hit_rates(events, w) for w in (1, 2, 3, 10)}
readings["Percent changes"] = hit_rates(events, measure=lambda model: np.log(model.to_others))
readings["Pairwise shares"] = hit_rates(
    events,
    measure=lambda model: pd.DataFrame({m: model.pairwise[c, m] for m, c in couples.items()}),
)
readings = pd.DataFrame.from_dict(readings, orient="index")
page.table(
    readings,
    "Diagnosis",
    "List (iii) under the other rules of the paper's footnote 14: fewer or more days, changes in percent, "
    "and only what the two sectors send to each other.",
    tab="Other rules",
)
scored = sp.score_events(result, events)
outcome = scored["correct"].map({True: "right", False: "wrong"}).fillna("not scored")
page.table(
    events[["market", "date", "description", "kind"]]
    .assign(outcome=outcome, date=events["date"].dt.strftime("%d\xa0%b\xa0%Y"))
    .rename(columns=str.capitalize),
    "Table 11",
    "The paper's events, with its dates and markets. The descriptions are paraphrases, the kinds are model-labelled, "
    "and the outcome is that of SVAR-GARCH.",
    index=False,
    tab="Table 11",
)
page.judge("sg-table-4", race.loc[list(lists), list(models)])
page.judge("sg-race", lead[list(lists)].add_prefix("lead in "), holds=(lead[list(lists)] > 0).all())
if {"iv", "v"} <= set(race.index):
    page.judge(
        "sg-outside-lists",
        lead[["iv", "v"]].add_prefix("lead in "),
        holds=(lead[["iv", "v"]] >= 0).all(),
    )
count = int(race.loc["iii", "Events"])
coin = binomtest(round(count * race.loc["iii", "SVAR-GARCH"] / 100), count)

# %% [markdown]
# No model stands out. SVAR-GARCH gets {eval}`coin.k` of {eval}`coin.n` events right. A fair coin would land at least as far from half with probability {eval}`f"{coin.pvalue:.2f}"`, and the 95% interval, {eval}`f"{100 * coin.proportion_ci().low:.0f}"`% to {eval}`f"{100 * coin.proportion_ci().high:.0f}"`%, excludes the published rate. The other rules give at most {eval}`f"{readings['SVAR-GARCH'].max():.0f}"`%.
#
# The paper notes that lists (i) to (iii) were built from its own model's shocks. That favours the model in its Table 4, because an event is on the list when that model saw a large shock in that market. With other data that advantage is gone.
#
# But our data are also worse for the purpose. Several events concern Dexia, Fortis or Banco Popular, which are not among our banks. We cannot say how much of the gap is due to each cause.
#
# ## Core and periphery
#
# Equation (24) averages the shares over all pairs with the sender in one group and the receiver in another. As in the paper, Belgium counts as peripheral.

# %%
PERIPHERY, CORE = ["IT", "ES", "PT", "GR", "BE", "IE"], ["DE", "FR", "NL"]
groups = {
    f"{region} {sector}": [code + suffix for code in codes if code + suffix in y]
    for sector, suffix in (("sovereigns", ""), ("banks", " banks"))
    for region, codes in (("Peripheral", PERIPHERY), ("Core", CORE))
}
between = sp.group_spillovers(result, groups)  # columns: (receiver, source)
smooth = between.rolling(30).mean()

# %% tags=["hide-input"]
figure = sp.plots.small_multiples(
    {
        f"To {name.lower()}": smooth[name].rename(columns=lambda s: f"From {s.lower()}")
        for name in groups
    },
    ylabel="Mean share of one member in another (%)",
    sharey=False,
)
marks = printed("figure_5", parse_dates=["date"]).loc[lambda m: m["date"] >= smooth.index[0]]
for ax, name in zip(figure.axes, groups, strict=True):
    for date in marks.loc[marks["source"] == name, "date"]:
        ax.axvline(date, color="0.3", lw=0.7, ls=":")
page.figure(
    figure,
    "Figure 5",
    "Spillovers between groups, as 30-day moving averages. Dotted lines are the events with which the paper explains its peaks. "
    "The panels have different scales: core sovereigns send by far the most.",
    alt="Four panels, one for each sending group, with a line for each receiving group.",
)
december = smooth.loc[:"2010-12-15"].iloc[-1].xs("Peripheral sovereigns", level="source")
reach = between.mean().xs("Peripheral sovereigns", level="source").sort_values(ascending=False)
sent = between.T.groupby("source").mean().T[list(groups)]
shift = sent.loc["2010":"2012"].mean() - sent.loc[:"2009"].mean()
page.judge("sg-periphery-sovereigns", december["Peripheral sovereigns"])
page.judge("sg-periphery-banks", december["Peripheral banks"])
page.judge(
    "sg-periphery-ranking",
    reach,
    holds=list(reach.index[:2]) == ["Peripheral sovereigns", "Peripheral banks"],
)
page.judge("sg-timing", shift, holds=list(shift > 0) == [True, False, True, False])

# %% [markdown]
# Peripheral sovereigns affect each other most, as in the paper, though in December 2010 the share is {eval}`december["Peripheral sovereigns"]` against its 4. Next they reach core sovereigns, where the paper has peripheral banks.
#
# The timing fits three groups of the four. Both peripheral groups send a little more in the debt crisis than before it, and core banks send less. Core sovereigns break the pattern, because the broad shock labelled FR belongs to that group.
#
# ## Economic channels
#
# The paper regresses quarterly mean shares on links between countries (Tables 5 and 6) and on weaknesses within them (Tables 7 and 8). Each regression has a dummy for every quarter, so it compares countries at the same time.
#
# - In Tables 5 and 6, "similar" is minus the squared difference between two countries. BC, the business cycle, is GDP growth, and D/GDP is public debt. Trade exposure is the percent of the receiver's exports that go to the sender.
# - In Tables 7 and 8, each ratio is a dummy for a value above the sample mean. For the debt of high-debt countries, it is their own group's mean.
# - NPLs are non-performing loans, and NFCs non-financial companies.
#
# Our covariates are weaker than the paper's:
#
# - They are annual, and repeat over the quarters. Trade ends in 2014.
# - Bank capital is over all assets, not risk-weighted ones. The bank ratios lack Germany, and start in 2012 for Spain.
# - We have no liquidity ratios, and of the exposures only trade. A column that only adds a missing exposure is not run. A dash marks what we could not estimate.
# - The high-debt countries are Belgium, Italy and Spain. The low-debt ones are France and Germany, so their column in Table 7 lacks capital and is not judged, and their column in Table 8 is empty.

# %% tags=["hide-input"]
quarterly = result.pairwise.groupby(result.dates.to_period("Q").rename("quarter")).mean()
pairs = quarterly.stack(["receiver", "source"]).rename("share").reset_index()
pairs = pairs[pairs["receiver"] != pairs["source"]].reset_index(drop=True)
pairs["i"], pairs["j"] = pairs["source"].str[:2], pairs["receiver"].str[:2]
pairs["pair"] = pairs["i"] + pairs["j"]
from_bank, to_bank = (pairs[side].str.endswith("banks") for side in ("source", "receiver"))
trade = load_export_shares().unstack("origin")
annual = {
    "growth": 100 * load_weo("real_gdp").pct_change(),
    "debt": load_weo("debt"),
    "current_account": load_weo("current_account"),
    "npl": load_wdi("npl"),
    "capital": load_wdi("bank_capital"),
    "trade": trade.set_axis([f"{origin} {to}" for to, origin in trade.columns], axis=1),
}


def covariate(name, keys):
    """A covariate for each row of `pairs`: the reader's if supplied, or else its year's value."""
    values = (
        annual.get(name, pd.DataFrame()).reindex(quarterly.index.year).set_axis(quarterly.index)
    )
    if page.supplied is not None:
        own = page.supplied.filter(regex=f"^{name} ").rename(columns=lambda c: c[len(name) + 1 :])
        own = own.groupby(own.index.to_period("Q")).mean()
        values = own.join(values.drop(columns=own.columns, errors="ignore"), how="outer")
    known = values.stack().to_dict()
    return pd.Series(
        [known.get(key, np.nan) for key in zip(pairs["quarter"], keys, strict=True)], dtype=float
    )


def above_mean(values, among):
    return (values > values[among].mean()).astype(float).where(values.notna())


similar = {
    "Similar BC": "growth",
    "Similar D/GDP": "debt",
    "Similar NPLs": "npl",
    "Sim. Capital ratios": "capital",
}
for label, name in similar.items():
    pairs[label] = -((covariate(name, pairs["i"]) - covariate(name, pairs["j"])) ** 2)
bilateral = {
    "Trade exposure": "trade",
    "Investment exposure": "investment",
    "Similar portfolio": "portfolio",
    "Bank claims": "claims",
}
for label, name in bilateral.items():
    pairs[label] = covariate(name, pairs["j"] + " " + pairs["i"])
domestic, high = pairs["i"] == pairs["j"], pairs["i"].isin(PERIPHERY)
dummies = {
    "Capital": "capital",
    "Current Account": "current_account",
    "GDP growth": "growth",
    "NPLs": "npl",
    "Liquid assets": "liquidity",
}
for label, name in dummies.items():
    pairs[label] = above_mean(covariate(name, pairs["i"]), domestic)
debt = covariate("debt", pairs["i"])
pairs["Debt to GDP"] = above_mean(debt, domestic & high).where(high, above_mean(debt, domestic))
exposures = {
    "Sov. exposure": "sovereign_exposure",
    "Non-bank exposure": "nonbank_exposure",
    "Exposure domestic gov. debt": "government_holdings",
    "Exposure domestic NFCs": "corporate_holdings",
}
for label, name in exposures.items():
    pairs[label] = covariate(name, pairs["i"])

# The published tables say which regressors each column has.
published = printed("tables_5_to_8")
samples = {
    5: ~from_bank & ~to_bank,
    6: from_bank & to_bank,
    7: domestic & from_bank,
    8: domestic & to_bank,
}
fits, clustered = {}, {}
for (number, column), terms in published.groupby(["table", "column"])["regressor"]:
    rows = pairs[samples[number] & ((high == (column <= 3)) | (number < 7))]
    # With a dummy for each quarter, a regressor must differ between countries in some quarter.
    usable = [term for term in terms if rows.groupby("quarter")[term].nunique().max() > 1]
    if usable and (column in (1, 4) or terms.iloc[-1] in usable):
        effects = ["quarter", "i"] if number < 7 else ["quarter"]
        fits[number, column] = regress(rows, "share", usable, effects=effects, robust=True)
        if number < 7:
            clustered[number, column] = regress(
                rows, "share", usable, effects=effects, cluster="pair"
            )


def estimate(coefficient, error, stars):
    places = 4 if abs(error) < 0.005 else 3 if abs(error) < 0.1 else 2
    return f"{coefficient:z.{places}f}{'*' * stars} [{error:.{places}f}]".replace(
        "-", "\N{MINUS SIGN}"
    )


published["text"] = [
    f"{coefficient}{'*' * stars}".replace("-", "\N{MINUS SIGN}")
    for coefficient, stars in zip(
        printed("tables_5_to_8", dtype=str)["coefficient"], published["stars"], strict=True
    )
]
sizes = printed("tables_5_to_8_fit", index_col=[0, 1], dtype={"Observations": str, "R²": str})
titles = {
    5: "From sovereigns to sovereigns, with effects for the quarter and the sender.",
    6: "From banks to banks, with effects for the quarter and the sender.",
    7: "From banks to their own sovereign, with quarter effects. Columns 1 to 3 are high-debt countries, and 4 to 6 low-debt ones.",
    8: "From sovereigns to their own banks, with quarter effects. Columns 1 to 3 are high-debt countries, and 4 to 6 low-debt ones.",
}
for number, title in titles.items():
    theirs = published[published["table"] == number]
    theirs = theirs.pivot(index="regressor", columns="column", values="text").loc[
        theirs["regressor"].unique()
    ]
    theirs = pd.concat([theirs, sizes.loc[number].T])
    ours = theirs.map(lambda _: "\N{EN DASH}", na_action="ignore").astype(object)
    for column in theirs:
        if found := fits.get((number, column)):
            for term, p in found.p_values.items():
                stars = sum(p < level for level in (0.05, 0.01, 0.001))
                ours.loc[term, column] = estimate(found.coefs[term], found.std_errors[term], stars)
            ours.loc["Observations", column] = str(found.observations)
            ours.loc["R²", column] = f"{found.r_squared:.2f}"
    page.table(
        ours.rename_axis(index=None, columns=None),
        f"Table {number}",
        f"{title} White's standard errors are in square brackets, and published values in round ones. Stars mark 5%, 1% and 0.1%.",
        published=theirs,
        tab=f"Table {number}",
    )

# %% tags=["hide-input"]
# For each claim: (table, column, regressor, the sign at 5%, with 0 for "not significant").
expected = {
    "cycles": [(5, c, "Similar BC", 0) for c in (1, 2)],
    "debt": [(5, c, "Similar D/GDP", 1) for c in (1, 2)],
    "trade": [(5, 2, "Trade exposure", 1)],
    "investment": [(5, 3, "Investment exposure", 1)],
    "similar-npl": [(6, 1, "Similar NPLs", 0)],
    "similar-capital": [(6, 1, "Sim. Capital ratios", 1)],
    "portfolios": [(6, 2, "Similar portfolio", 1), (6, 3, "Bank claims", 0)],
    "bailout": [(7, 1, "Capital", -1)],
    "indebted": [(7, 1, "Debt to GDP", 1)],
    "macro": [(7, 1, "Current Account", 0), (7, 1, "GDP growth", 0)],
    "bailout-low": [(7, 4, "Capital", -1), (7, 4, "Debt to GDP", 1)],
    "lending": [
        (7, 2, "Sov. exposure", 0),
        (7, 5, "Sov. exposure", 0),
        (7, 3, "Non-bank exposure", 0),
        (7, 6, "Non-bank exposure", 1),
    ],
    "bad-loans": [(8, 1, "NPLs", 1), (8, 1, "Capital", 0)],
    "weak-banks-low": [(8, 4, "NPLs", 0), (8, 4, "Capital", 0)],
    "liquidity": [(8, c, "Liquid assets", -1) for c in (1, 4)],
    "holdings": [(8, c, "Exposure domestic gov. debt", 1) for c in (2, 5)]
    + [(8, 3, "Exposure domestic NFCs", 0), (8, 6, "Exposure domestic NFCs", 1)],
}
for claim, cells in expected.items():
    if all((n, c) in fits and term in fits[n, c].coefs for n, c, term, _ in cells):
        t_values = {f"t of {term} ({c})": fits[n, c].t_values[term] for n, c, term, _ in cells}
        signs = [
            np.sign(fits[n, c].coefs[term]) * (fits[n, c].p_values[term] < 0.05) == sign
            for n, c, term, sign in cells
        ]
        page.judge(f"sg-{claim}", t_values, holds=all(signs))

# %% [markdown]
# Trade exposure has the published sign and significance, with a coefficient of {eval}`f"{fits[5, 2].coefs['Trade exposure']:.2f}"` against 0.43. Little else agrees, which is no surprise when the shares being explained differ so much.
#
# The stars also deserve caution, here and perhaps in the paper. White's standard errors treat each quarter of a pair as new evidence, but shares and covariates both move slowly. With errors clustered by pair, the t statistic of trade falls from {eval}`fits[5, 2].t_values["Trade exposure"]` to {eval}`clustered[5, 2].t_values["Trade exposure"]`, and {eval}`sum(int((c.p_values < 0.05).sum()) for c in clustered.values()) or "none"` of our slopes in Tables 5 and 6 remain significant.
#
# ## The paper's robustness checks
#
# Annex A.6 changes the controls, and then lets the impact matrix differ before and after 1 October 2012. We lack its news index and American spreads. It finds that the indices move in parallel, which we read as a correlation of 0.9 or more.

# %%
fewer = page.size(quick=5, paper=20)
controls = {"Oil": ["Brent"], "Oil and UK CDS": ["Brent", "UK", "UK banks"]}
if page.has(["Macro news", "US", "US banks"]):
    controls["Oil, news, US and UK CDS"] = [
        *controls["Oil and UK CDS"],
        "Macro news",
        "US",
        "US banks",
    ]
panels = {}
for name, columns in controls.items():
    moves = quotes[[*y.columns, *columns]].dropna().diff().dropna()
    panels[name] = sp.filter_common_factors(moves[y.columns], moves[columns])
panels |= {"Before October 2012": y.loc[:"2012-09-30"], "From October 2012": y.loc["2012-10-01":]}
# Few starts find the best peak of the first half, so it gets more.
tries = dict.fromkeys(panels, fewer) | {"Before October 2012": 4 * fewer}
checks = {
    name: sp.SVARGARCH(panel, lags=2).fit(tries[name], jobs=page.jobs)
    for name, panel in panels.items()
}

# %% tags=["hide-input"]
variants = {name: check.spillovers(10) for name, check in checks.items()}
paths = {name: variant.total for name, variant in variants.items()}
leaders = {name: variant.to_others.mean().idxmax() for name, variant in variants.items()}
halves = list(paths)[-2:]
figure, axes = plt.subplots(2, 1, figsize=(8, 6), sharex=True)
for ax, names in zip(axes, (controls, halves), strict=True):
    lines({"Main": result.total} | {name: paths[name] for name in names}, ax)
axes[0].set_xlabel("")
page.figure(
    figure,
    "Figure A.2",
    "The total index with other controls (above) and from two subsamples (below), as 10-day moving averages. "
    "With oil and UK CDS it covers the main index. The other versions lie well above.",
    alt="The main spillover index beside versions with other controls and with split samples.",
)
robust = pd.DataFrame.from_dict(
    {
        name: {
            "Mean": path.mean(),
            "Main index, same days": result.total.reindex(path.index).mean(),
            "Correlation": path.rolling(10).mean().corr(result.total.rolling(10).mean()),
            "Identified": checks[name].identified,
            "One to one": checks[name].labels.one_to_one,
            "Largest sender": leaders[name],
            "Starts at the best": f"{checks[name].optima['starts'][0]} of {tries[name]}",
        }
        for name, path in paths.items()
    },
    orient="index",
)
page.table(
    robust,
    "Figure A.2 in numbers",
    "The correlation is with the main index, both smoothed.",
    decimals={"Correlation": 2},
)
for claim, names in {
    "controls": ["Oil and UK CDS"],
    "news": list(controls)[2:],
    "subsamples": halves,
}.items():
    if names:
        correlations = robust.loc[names, "Correlation"]
        page.judge(f"sg-{claim}", correlations, holds=(correlations >= 0.9).all())

# %% [markdown]
# The VIX and the Euro Stoxx can be swapped for oil with little effect, as long as the British spreads stay. Without them the index rises, and follows another path.
#
# Splitting the sample matters more than in the paper. Both halves give an index near {eval}`f"{robust.loc[halves, 'Mean'].mean():.0f}"`, well above that of the whole sample, so one impact matrix for all ten years is a strong assumption. The largest sender becomes {eval}`leaders[halves[0]]` in the first half and {eval}`leaders[halves[1]]` in the second.
#
# ## Beyond the paper
#
# ### The likelihood has several peaks
#
# An optimiser stops at the first local maximum that it reaches. We repeat the whole search with another seed, and then read the results at each maximum that the first search found.

# %%
again = sp.SVARGARCH(y, lags=2).fit(starts, seed=1, jobs=page.jobs)
same_best = abs(again.loglikelihood - fit.loglikelihood) < 0.001
others = [fit.at_optimum(k) for k in fit.optima.index[:8]]

# %% tags=["hide-input"]
rows, paths = [], {}
for other in others:
    shares = other.spillovers(10)
    may_30 = sp.score_events(shares, crisis).iloc[0]
    paths[f"Optimum {other.optimum + 1}"] = shares.total
    rows.append(
        {
            "Log-likelihood below the best": fit.loglikelihood - other.loglikelihood,
            "Starts": fit.optima["starts"][other.optimum],
            "Mean index": shares.total.mean(),
            "Peak": shares.total.max(),
            "Largest sender": shares.to_others.mean().idxmax(),
            "Sent by IT": shares.to_others["IT"].mean(),
            "Change of IT, May 2018": may_30["change"],
            "Events right (%)": 100 * sp.score_events(shares, events)["correct"].mean(),
            "One to one": other.labels.one_to_one,
        }
    )
optima = pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="Optimum"))
page.table(
    optima,
    "Local optima",
    f"The best {len(optima)} of the {len(fit.optima)} optima that {starts} starts found, and what each would conclude. The race here counts every event that SVAR-GARCH can score.",
)
page.figure(
    lines(dict(list(paths.items())[:3]), plt.subplots()[1], days=30),
    "The index at three optima",
    "The same data and model, stopped at different local maxima, as 30-day moving averages. The second best gives a higher index on almost every day.",
    alt="The total spillover index at the three best local optima.",
)

# %% [markdown]
# The two seeds {eval}`"reach the same best optimum" if same_best else "do not reach the same best optimum, so every table above is provisional"`: their log-likelihoods are {eval}`f"{fit.loglikelihood:,.3f}"` and {eval}`f"{again.loglikelihood:,.3f}"`. No search can prove that a higher peak does not exist.
#
# Only {eval}`f"{100 * fit.optima['starts'][0] / starts:.0f}"`% of single starts get there, so one run of an optimiser would usually report something else.
#
# The mean index ranges from {eval}`optima["Mean index"].min()` to {eval}`optima["Mean index"].max()` over these optima, and the largest sender is {eval}`" or ".join(optima["Largest sender"].unique())`. The verdict on the race does not move: no optimum gets more than {eval}`f"{optima['Events right (%)'].max():.0f}"`% right. Standard errors describe one peak, and show none of this.
#
# (sg-chance)=
# ### How many matches would chance give?
#
# A window of 11 days around each event covers part of the calendar, so some shocks would match by luck. Shocks and events also both cluster in crises. The last column allows for that, by moving each shock to a random day within six months of its date.

# %% tags=["hide-input"]
chance = {}
for threshold, window in ((6, 5), (6, 1), (6, 10), (4, 5), (8, 5)):
    found = sp.match_events(fit.shocks, events, threshold, window)
    rates = 100 * found[["matched", "chance", "chance nearby"]].mean()
    chance[threshold, window] = {
        "Shocks": len(found),
        **rates.rename(str.capitalize).add_suffix(" (%)"),
    }
chance = pd.DataFrame.from_dict(chance, orient="index").rename_axis(["Standard deviations", "Days"])
page.table(
    chance,
    "Matches and chance",
    "Large shocks near a listed event of their own market, and the rate that random dates would give.",
)
matched, anywhere, nearby = chance.iloc[0, 1:]
# The same shocks under the wrong labels: each market gets the shocks of the k-th next one.
relabelled = (fit.shocks.set_axis(np.roll(y.columns, k), axis=1) for k in range(1, y.shape[1]))
mislabelled = 100 * np.mean(
    [sp.match_events(wrong, events)["matched"].mean() for wrong in relabelled]
)
unmodelled = 100 * sp.match_events(y, events)["matched"].mean()

# %% [markdown]
# Our rate of {eval}`f"{matched:.0f}"`% is well above the {eval}`f"{anywhere:.0f}"`% of random days and the {eval}`f"{nearby:.0f}"`% of nearby days: chance would give about {eval}`f"{len(large) * nearby / 100:.0f}"` of our {eval}`int(large["matched"].sum())` matches. The labels carry information too. Handing each market another market's shocks gives {eval}`f"{mislabelled:.0f}"`%.
#
# Yet the model adds little. The large moves of the filtered spreads themselves, with no model at all, match {eval}`f"{unmodelled:.0f}"`% of the time. A match shows that something happened in that market, and says little about the impact matrix. None of these rates applies to the paper's 78%, since a search of the press near a known date has far more events to choose from.
#
# ### Can the tests of identification be trusted?
#
# The tests are applied to shocks that were fitted to look as heteroskedastic as possible, which could make them reject too often. We simulate systems of three shocks, estimate each, and test the rank that decides identification, $r = 1$.

# %% tags=["hide-input"]
samples = page.size(quick=40, paper=400)
designs = {
    "One GARCH shock, 2,600 days (size)": ([0.15, 0, 0], 2600, samples),
    "Two, 250 days (power)": ([0.15, 0.15, 0], 250, samples),
    "Two, 2,600 days (power)": ([0.15, 0.15, 0], 2600, samples // 4),
}
rates = {}
with warnings.catch_warnings(action="ignore", category=sp.SpilloversWarning):
    for name, (arch, days, repeats) in designs.items():
        draws = (
            sp.simulate_svar_garch(np.zeros((3, 3)), 0.7 * np.eye(3) + 0.3, arch, 0.8, days, seed=k)
            for k in range(repeats)
        )
        p_values = pd.DataFrame(sp.SVARGARCH(draw, lags=0).fit(1).tests.loc[1] for draw in draws)
        rates[name] = {
            test: 100 * (p_values[f"{test} p"] < 0.05).mean() for test in ("Q1", "Q2", "LM")
        }
rates = pd.DataFrame(rates).T
page.table(
    rates,
    "Size and power",
    f"Percent of samples in which each test rejects at 5%, with $a = 0.15$ and $b = 0.8$. "
    f"The first two rows have {samples} samples, and the last {samples // 4}. "
    f"A true rate of 5% has a standard error of {100 * (0.0475 / samples) ** 0.5:.1f} points.",
)

# %% [markdown]
# In the first row the model is not identified, and Q1 wrongly says that it is in {eval}`f"{rates['Q1'].iloc[0]:.0f}"`% of samples. With as many days as our panel has, it finds an identified model in {eval}`f"{rates['Q1'].iloc[-1]:.0f}"`%. LM rejects too often even on true shocks, as the [lesson](lesson) shows, so the verdict rests on Q1. The p-values of Table 9 are too small for any of this to matter.
#
# ## With your own data
#
# `spillovers build svar_garch --data FILE` reruns this page with a table of yours, and tests the claims that its columns allow. The prose above was written for our data, so go by the tables and verdicts.
#
# The file has a `date` column and any of the columns below. Leave a cell empty where you have no value. A column of yours replaces ours of the same name.
#
# **Daily series** are in levels. The model keeps the dates on which every spread and common factor has a value, so to go beyond our sample, replace them all.
#
# | Columns | Content | Lets the page test |
# |---|---|---|
# | `GR`, `NL`, `PT banks`, or any other name in Table 2 | CDS spreads, in basis points | with those three, all of Table 2; with `NL`, the low-debt columns of Tables 7 and 8 |
# | `iTraxx Europe`, `iTraxx Crossover`, `Euribor-EONIA`, `US`, `US banks`, `UK`, `UK banks`, `VIX`, `EuroStoxx` | the common factors | every claim, under the paper's filter |
# | `Brent`, `Macro news` | the other controls | with `US` and `US banks`, the rest of Figure A.2 |
# | `Candelon IT`, `Alexandre IT` | 1 on the date of a sovereign event | with both, lists (iv) and (v) of Table 4 |
#
# **Covariates** need a value on some date of each quarter, and a column for each country or pair. Replace a covariate for all countries unless your definition is ours. Ours are in percent, with growth over a year and capital over all assets.
#
# | Columns | Content | Table |
# |---|---|---|
# | `growth IT`, `debt IT`, `current_account IT` | GDP growth, and two ratios to GDP | 5, 7 |
# | `npl IT`, `capital IT`, `liquidity IT` | the banks' ratios of bad loans, capital and liquid assets | 6, 7, 8 |
# | `trade DE IT`, `investment DE IT` | Italy's share in Germany's exports, and in its foreign portfolio | 5 |
# | `claims DE IT`, `portfolio DE IT` | Italy's share in German banks' claims, and the similarity of the two sectors' portfolios | 6 |
# | `sovereign_exposure IT`, `nonbank_exposure IT` | the part of the government's debt, and of non-banks' debt, that domestic banks hold | 7 |
# | `government_holdings IT`, `corporate_holdings IT` | domestic public debt, and non-bank debt, as a part of the banks' assets | 8 |
