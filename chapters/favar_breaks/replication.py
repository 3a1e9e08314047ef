# %% [markdown] tags=["summary"]
# # Replication: Claeys and Vašíček
#
# {cite:t}`claeys2014` measured spillovers among 16 European government bond markets with a factor-augmented VAR, and then looked for contagion as a break in its coefficients. The {doc}`lesson <lesson>` explains both methods.
#
# ## The verdict
#
# **The main spillover tables hold on our substitute data. The three episodes of contagion do not.**
#
# - The index is {eval}`full.total` against a published 59, and Spain, Italy and Belgium send the most, as the paper says. But the factor adds no information: it is made from the same spreads, and the shares among the countries are exactly those of a plain VAR.
# - We do not recover Tables 3 to 5. Two of our three weekly dates fall within a week of published ones, but the statistics, the critical values and the changes in coefficients all differ.
# - With 10 series and about 160 weeks, the usual asymptotic test finds a break in most samples that have none. With critical values from a bootstrap, the covariance clearly breaks, and we find no break in the weekly coefficients (p = {eval}`f"{survivors['p-value']['Weekly: coefficients']:.2f}"`). That supports the paper's main message, larger shocks more than contagion, and leaves its exceptions unproven. Only the Irish one, in December 2010, has borderline support (p = {eval}`f"{survivors['p-value']['Daily: effect of Ireland']:.2f}"`).
# - Two results that differ have a likely explanation. We get the paper's date of 26 September 2008 exactly if the covariance may break too. And we come close to Table A.2 if the factor is simply subtracted from each spread.

# %% tags=["hide-input"]
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import spillovers as sp
from spillovers.parallel import run_tasks
from spillovers.replication import Replication

# The text reports each of these.
warnings.simplefilter("ignore", sp.UnstableWarning)
warnings.filterwarnings("ignore", ".*(unit root|limit law then|leaves room for)")
page = Replication("favar_breaks")
page.verdicts()

# %% [markdown]
# ## The data
#
# The paper takes ten-year yields from Datastream, from May 2000 to February 2012, and subtracts Germany's. Our yields are spliced from public sources, which the {doc}`data page <../../book/data>` lists. Three differences matter.
#
# - Our Czech, Hungarian and Polish yields begin in January 2001, so the sample starts eight months late.
# - Most series change vendor in July 2006. Vendors quote at different times of day, and a spread between quotes of different hours is noisy.
# - The paper's stress index is not public, so we use the ECB's.
#
# With licensed data, run `spillovers build favar_breaks --data FILE`. The first column of the file holds dates, and the others are named by two-letter country codes.
#
# | Columns | Contents |
# |---|---|
# | `AT BE CZ DE DK ES FI FR GR HU IE IT NL PL PT SE UK` | Daily ten-year yields in percent, not spreads. Give all 17 or none. |
# | `US` | The same for the United States. Optional. |
# | `stress_GR`, `stress_IE` and so on | A stress index, daily or monthly, that adds to the ECB's or replaces it. With these two, the last untested claims are tested. |
#
# The verdicts then follow your data, while the prose still describes ours.

# %%
groups = {
    "Euro core": ["AT", "BE", "FI", "FR", "NL"],
    "Euro periphery": ["ES", "GR", "IE", "IT", "PT"],
    "Central Europe": ["CZ", "HU", "PL"],
    "Opt-outs": ["DK", "SE", "UK"],
}
euro = ["AT", "FI", "NL", "FR", "BE", "ES", "IT", "GR", "PT", "IE"]
countries = ["CZ", "PL", "HU", *euro, "DK", "SE", "UK"]
yields = sp.datasets.load_yields()

# %% tags=["hide-input"]
if any(page.has([name]) for name in [*countries, "DE"]):
    if absent := [name for name in [*countries, "DE"] if not page.has([name])]:
        raise sp.DataError(f"Your file has some of the yields, but lacks {', '.join(absent)}.")
    yields = page.supplied[[*countries, "DE"]].assign(US=yields["US"])
if page.has(["US"]):
    yields = yields.assign(US=page.supplied["US"])

# %%
controls = pd.concat([sp.datasets.load_eonia(), sp.datasets.load_vix()], axis=1, sort=True)
panel = yields[[*countries, "DE", "US"]].join(controls).loc["2000-05":"2012-02-06"].dropna()
spreads = panel[countries].sub(panel["DE"], axis=0)

# %% tags=["hide-input"]
figure, axes = plt.subplots(2, 2, figsize=(8, 5.2), sharex=True)
for ax, (title, members) in zip(axes.flat, groups.items(), strict=True):
    ax.plot(spreads[members], lw=0.8, label=members)
    ax.set_title(title)
    ax.legend(ncols=3, loc="upper left", columnspacing=1)
    ax.margins(y=0.2)
figure.supylabel("Spread over Germany (percentage points)")
figure.supxlabel("Date")
page.figure(
    figure,
    "Figure 1",
    "Ten-year spreads. Euro-area spreads are close to zero until 2008. Each panel has its own scale.",
    alt="Four panels of spreads, 2001 to 2012. The euro-area lines are flat until 2008 and then rise, Greece's the most.",
)

# %% [markdown]
# ## The factors
#
# Velicer's rule picks the number of factors at which the mean squared partial correlation is lowest. Whatever it picks, we extract the paper's three, to compare.

# %%
partials = sp.average_partials(spreads)
factors = sp.principal_factors(spreads, 3)
signs = np.sign(factors.loadings.loc["PL"])  # A factor's sign is arbitrary.
loadings, scores = factors.loadings * signs, factors.scores * signs

# %% tags=["hide-input"]
page.table(
    factors.summary().assign(**loadings),
    "Table 1, loadings",
    "Published loadings are in brackets. Communality is the part of a spread's variance that the three factors explain, and uniqueness is the rest.",
    decimals=2,
    published=page.published("cv-table-1"),
    tab="Loadings",
)


def explained(variance):
    share = variance / variance.sum()
    return pd.DataFrame({"Variance": variance, "Proportion": share, "Cumulative": share.cumsum()})


page.table(
    explained(factors.eigenvalues),
    "Table 1, variance",
    "The variance that each factor explains, out of 16, and its part of the three factors' sum.",
    decimals=2,
    published=explained(page.published("cv-eigenvalues")["eigenvalue"]),
    tab="Variance",
)

# %% tags=["hide-input"]
page.figure(
    sp.plots.index_plot(dict(scores.items()), ylabel="Score (standard deviations)"),
    "Figure 2",
    "The factors. The first follows the debt crisis, and the second the months after Lehman's failure.",
    alt="Three factor scores. The first climbs to a peak in late 2011; the second peaks, and the third dips, in early 2009.",
)
first = loadings["factor 1"]
lowest, other = first[euro].min(), first.drop(euro).max()
peaks = {**scores.idxmax()[:2], "factor 3": scores["factor 3"].idxmin()}
months = [f"{date:%Y-%m}" for date in peaks.values()]
page.judge("cv-map", partials.idxmin())
page.judge("cv-table-1", loadings)
page.judge("cv-eigenvalues", factors.eigenvalues.to_frame())
page.judge("cv-first-factor", 100 * factors.eigenvalues.iloc[0] / factors.eigenvalues.sum())
page.judge(
    "cv-euro-loadings",
    {"lowest euro": lowest, "highest other": other},
    holds=lowest >= 0.8 and lowest > other,
)
page.judge(
    "cv-factor-paths",
    peaks,
    holds=months[0] > "2011-08"
    and "2008-10" <= months[1] <= "2009-03"
    and months[2][:4] in ("2008", "2009"),
)

# %% [markdown]
# The mean squared partial correlation is {eval}`f"{partials[3]:.4f}"` with three factors and {eval}`f"{partials[4]:.4f}"` with four, so four win narrowly. The loadings correlate {eval}`f"{loadings.stack().corr(page.published('cv-table-1').stack()):.2f}"` with the published ones. The table fails its rule all the same, because many loadings on the second and third factors are small, and 20% of a small number is a narrow target.
#
# Two footnotes check the factors. Footnote 9 takes spreads over the United States, so that Germany can enter. Footnote 10 splits the sample at the start of 2010, and tries other methods, which it does not name.

# %% tags=["hide-input"]
over_us = panel[[*countries, "DE"]].sub(panel["US"], axis=0)
with_us = over_us.corrwith(sp.principal_factors(over_us, 1).scores["factor 1"])
zones = {
    "Euro area": euro,
    "Central Europe": groups["Central Europe"],
    "Opt-outs": groups["Opt-outs"],
}
halves = {}
for name, rows in {"To 2009": spreads[:"2009"], "From 2010": spreads["2010":]}.items():
    found = sp.principal_factors(rows, 3)
    means = {zone: found.loadings["factor 1"][members].mean() for zone, members in zones.items()}
    halves[name] = {
        "Share of factor 1": found.eigenvalues.iloc[0] / found.eigenvalues.sum(),
        **means,
    }
halves = pd.DataFrame(halves).T
page.table(
    halves,
    "Footnote 10",
    "The first factor's share of the three, and its mean loading by group.",
    decimals=2,
)
ranked = (halves[list(zones)].diff(axis=1).iloc[:, 1:] < 0).all(axis=None)
page.judge("cv-note-9", with_us["DE"], holds=with_us["DE"] >= 0.9)
page.judge(
    "cv-note-10",
    {**halves["Share of factor 1"], "ranking holds": ranked},
    holds=ranked
    and (halves["Share of factor 1"] >= 0.65).all()
    and (halves["Euro area"] >= 0.8).all(),
)
values, vectors = np.linalg.eigh(spreads.corr())
above_one, like = int((values > 1).sum()), abs(np.corrcoef(vectors[:, -1], first)[0, 1])
page.judge(
    "cv-note-10-methods",
    {"eigenvalues above one": above_one, "correlation": like},
    holds=above_one == 3 and like >= 0.9,
)

# %% [markdown]
# In spreads over the United States, the first factor correlates {eval}`f"{with_us['DE']:.2f}"` with Germany's, and {eval}`f"{with_us['FR']:.2f}"` with France's. Germany is a fair proxy for it, but not the closest.
#
# ## The spillover tables
#
# The model has two lags, a constant, and the overnight rate (EONIA) and the VIX as controls. The spreads enter in levels. The decomposition is generalized, at a horizon of 10 days. The published cells are model-transcribed, and one cell of Table 2 is missing from our copy.

# %%
favar = sp.FAVAR(spreads, lags=2, factors=1, exog=controls).fit()
results = {
    "2": favar.spillovers(horizon=10),
    "A.1": sp.VAR(spreads, lags=2, exog=controls).fit().spillovers(10),
    "A.2": sp.FAVAR(spreads, lags=2, defactor=True, exog=controls).fit().spillovers(10),
}
full, plain, defactored = results.values()

# %% tags=["hide-input"]
models = {
    "2": "The FAVAR with its factor F",
    "A.1": "The VAR without a factor",
    "A.2": "The de-factored spreads",
}
short = {"index": {"factor 1": "F"}, "columns": {"factor 1": "F"}}
for number, result in results.items():
    page.table(
        result.summary().rename(**short),
        f"Table {number}",
        f"{models[number]}, in percent, with published cells in brackets. Rows receive and columns send. Net is sent "
        f"less received, the opposite of the paper's sign. The index, in the corner, is {result.total:.1f}.",
        decimals=0,
        published=page.published(f"cv-table-{number.replace('A.', 'a')}").rename(**short),
        tab=f"Table {number}",
    )


# %% tags=["hide-input"]
def own(table):
    return pd.Series(np.diag(table), table.index)[countries]


def judge_ranking(claim, found, expected):
    page.judge(claim, list(found.index), holds=set(found.index) == set(expected))


central, sent = groups["Central Europe"], full.to_others[countries]
own_by_zone = pd.Series({zone: own(full.table)[members].mean() for zone, members in zones.items()})
among = full.table.loc[central, central].sum().sum() - own(full.table)[central].sum()
three = sp.FAVAR(spreads, 2, factors=3, exog=controls).fit().spillovers(10)
page.judge("cv-table-2", full.table)
page.judge("cv-total", full.total)
page.judge("cv-own-shares", own_by_zone[::-1], holds=own_by_zone.is_monotonic_increasing)
judge_ranking("cv-own-euro", own(full.table)[euro].nlargest(3), ["GR", "IE", "PT"])
judge_ranking("cv-senders", sent.nlargest(3), ["BE", "ES", "IT"])
hubs = {"least sent": sent[["BE", "ES", "IT"]].min()}
hubs["least received"] = full.from_others[["BE", "ES", "IT"]].min()
page.judge("cv-hubs", hubs, holds=min(hubs.values()) > 50)
judge_ranking("cv-insulated", sent.nsmallest(2), ["SE", "UK"])
from_euro = full.table.loc[groups["Opt-outs"], euro].sum(axis=1)
judge_ranking("cv-denmark", from_euro.nlargest(1), ["DK"])
page.judge("cv-central-europe", 100 * among / sent[central].sum())
judge_ranking(
    "cv-factor-sources", full.table.loc["factor 1", countries].nlargest(3), ["BE", "ES", "IT"]
)
judge_ranking(
    "cv-factor-receivers",
    full.table.loc[countries, "factor 1"].nlargest(4),
    ["AT", "FI", "FR", "NL"],
)
page.judge(
    "cv-note-11",
    {"one factor": full.total, "three": three.total},
    holds=abs(three.total - full.total) <= 5,
)
page.judge("cv-table-a1", plain.table)
page.judge("cv-total-a1", plain.total)
page.judge(
    "cv-factor-adds",
    {"points lower": full.total - plain.total},
    holds=plain.total < full.total and (own(plain.table) > own(full.table)).all(),
)
printed = page.published("cv-table-2")
printed_among = printed.loc[central, central].sum().sum() - own(printed)[central].sum()
printed_central = 100 * printed_among / (printed[central].sum().sum() - own(printed)[central].sum())

# %% [markdown]
# Tables 2 and A.1 agree well with the paper's. The largest root of the VAR is {eval}`f"{favar.summary()['largest root']:.4f}"`, just above one, which a finite horizon tolerates.
#
# Two statements that differ do so mildly. Belgium takes France's place among the factor's four main receivers. And what the text calls about a third, for Central Europe, is {eval}`f"{printed_central:.0f}"`% in the paper's own Table 2.
#
# ### Why Table A.2 differs
#
# The paper does not say how it removes the factor. We regress each spread on the factor and keep the residual, and get a quite different table. Another reading is to subtract the factor's score from every spread, with a weight of one.

# %% tags=["hide-input"]
subtracted = sp.VAR(spreads.sub(scores["factor 1"], axis=0), 2, exog=controls).fit().spillovers(10)
published_a2 = page.published("cv-table-a2")
readings = {
    "Residuals of a regression on the factor": defactored,
    "Spread minus the factor": subtracted,
}
a2 = pd.DataFrame(
    {
        name: {
            "Index": result.total,
            "Mean gap to the published cells": (result.table - published_a2).abs().mean(axis=None),
            "Correlation of own shares": own(result.table).corr(own(published_a2)),
        }
        for name, result in readings.items()
    }
).T
page.table(a2, "Diagnosis", "Two ways to remove the factor, against Table A.2.", decimals=2)
periphery = own(defactored.table)[["GR", "IE", "PT"]]
page.judge("cv-table-a2", defactored.table)
page.judge("cv-total-a2", defactored.total)
page.judge("cv-defactored-periphery", periphery, holds=(periphery > 50).all())

# %% [markdown]
# The second reading comes close to the published table, with an index of {eval}`subtracted.total` against 64. It also explains that table's odd look. The score has a standard deviation of about one, while that of the Dutch spread is {eval}`f"{spreads['NL'].std():.2f}"` points. Subtracting the score from a small spread leaves mostly the score, so the calm markets all become the same series and seem tightly linked. On this reading, Table A.2 says little about country-specific shocks.
#
# ## Spillovers over time
#
# The FAVAR is refitted on windows of 200 days, with the whole sample's factor. The paper mentions dropping no unstable windows, so we keep and mark them. Its figures are not in our copy, so we compare with what its text says of them.

# %%
rolling_fit = sp.FAVAR(spreads, lags=2, window=200, exog=controls).fit()
rolling = rolling_fit.spillovers(10)
index = rolling.total

# %% tags=["hide-input"]
events = {
    "2008-03-17": "A",
    "2008-09-15": "B",
    "2009-11-02": "C",
    "2010-05-03": "D",
    "2010-12-16": "E",
    "2011-06-15": "F",
}
page.figure(
    rolling.plot(),
    "Figure 3",
    "The rolling index. It steps up in the summer of 2007, and stays high.",
    alt="The index moves between 55 and 75 until 2007, and mostly between 75 and 80 afterwards.",
)
page.figure(
    sp.plots.index_plot(rolling.during("2008"), events=events),
    "Figure 4",
    "The index from 2008, with the paper's events: A, Bear Stearns; B, Lehman; C, Greece revises its deficit; D, the first Greek "
    "programme; E, agreement on a permanent rescue fund; F, the crisis reaches Italy and Spain. The paper gives months, so the days are ours.",
    alt="The index from 2008 to 2012, with six events marked. It is lowest in early 2011 and highest late in that year.",
)
calm, crisis = index[:"2007-06"], index["2008-11":]
inside = 100 * calm.between(55, 70).mean()
years = {"2006": index["2006"].mean(), "2002 to 2005": index["2002":"2005"].mean()}


def judge_peaks(claim, months):
    rises = {
        f"{month}": index[f"{month}"].mean() - index[f"{month - 3}" : f"{month - 1}"].mean()
        for month in pd.PeriodIndex(months, freq="M")
    }
    page.judge(claim, rises, holds=min(rises.values()) > 0)


page.judge("cv-floor", {"lowest": index.min()}, holds=index.min() >= 50)
page.judge("cv-calm-range", {"percent of days": inside}, holds=inside >= 90)
judge_peaks("cv-calm-spikes", ["2003-03", "2005-03"])
page.judge("cv-dip", years, holds=years["2006"] < years["2002 to 2005"])
page.judge(
    "cv-shift",
    {"mean before": calm.mean(), "lowest after": crisis.min()},
    holds=crisis.min() > calm.mean(),
)
judge_peaks("cv-peaks", ["2008-10", "2009-12", "2010-05"])

# %% [markdown]
# The level shift is clear, from a mean of {eval}`calm.mean()` to one of {eval}`crisis.mean()`. In our data it comes in mid-2007, and is complete before Lehman fails. The single events stand out less: the index dips at the first Greek programme, where the paper sees a peak.
#
# Before the crisis our index is above 70 more often than the paper's, mostly in 2005. Of the {eval}`f"{len(index):,}"` windows, {eval}`int((~rolling.stable).sum())` are unstable, as one expects of spreads in levels. The spike that the paper sees in September 2001 comes before our first window ends.
#
# ### Spillovers from Greece

# %% tags=["hide-input"]
from_greece = rolling.pairwise.xs("GR", axis=1, level="source").drop(columns="GR")
to_groups = pd.DataFrame(
    {name: from_greece.filter(members).mean(axis=1) for name, members in groups.items()}
)
page.figure(
    sp.plots.small_multiples(to_groups, ylabel="Share due to Greece (%)"),
    "Figure 5",
    "What Greece sends to the average member of each group. Its reach into the periphery is greatest from 2007 to 2010.",
    alt="Four panels. Greece's share in the rest of the periphery rises in 2007 and falls back after May 2010.",
)
page.figure(
    sp.plots.index_plot(
        {"To Italy": from_greece["IT"], "To Spain": from_greece["ES"]},
        ylabel="Share due to Greece (%)",
    ),
    "Figure 6",
    "From Greece to Italy and Spain. Both shares collapse after the first programme, and flare briefly in June 2011.",
    alt="Two lines that are high from 2007 to May 2010, then low, with a short spike in mid-2011.",
)
before = to_groups[:"2007-06"].mean()
to_euro = from_greece.filter(euro).mean(axis=1)
dip = {
    "2008 and 2009": to_euro["2008":"2009"].mean(),
    "early 2010": to_euro["2010-01":"2010-03"].mean(),
}
twins = from_greece[["IT", "ES"]]
flare = twins["2011-06":"2011-07"].mean() - twins["2011-01":"2011-03"].mean()
early = panel[:"2006-06"].diff().corr()["DE"]
alike = twins.corr().iloc[0, 1]
page.judge("cv-greece-groups", before, holds=before[:2].min() > before[2:].max())
rise = to_groups.loc["2008"].mean() - before
page.judge("cv-greece-2008", rise, holds=(rise > 0).all())
page.judge("cv-greece-dip", dip, holds=dip["early 2010"] < dip["2008 and 2009"])
page.judge("cv-greece-2011", flare.add_prefix("rise, "), holds=(flare > 0).all())
page.judge("cv-greece-twins", alike, holds=alike >= 0.9)

# %% [markdown]
# Greece matters most to the rest of the periphery from 2007 until its first programme. The shares before 2007 deserve little trust. Until mid-2006, daily changes in our Greek and French yields correlate only {eval}`f"{early['GR']:.2f}"` and {eval}`f"{early['FR']:.2f}"` with Germany's, against {eval}`f"{early['NL']:.2f}"` for the Dutch. They were probably quoted at another hour, and spreads that share such an error look linked. That may be why Greece then seems to send so much to the opt-outs.
#
# ### Other settings
#
# The paper checks more lags, a longer horizon and a longer window. Its caption calls this Figure 7, and its text Figure 8. The `quick` profile refits two of the variants on every fifth day.


# %% tags=["hide-input"]
def refit(**settings):
    model = sp.FAVAR(spreads, step=page.size(quick=5, paper=1), exog=controls, **settings)
    return model.fit().spillovers(10).total


variants = {
    "4 lags": refit(lags=4, window=200),
    "Horizon 20": rolling_fit.spillovers(20).total,
    "Window 400": refit(lags=2, window=400),
}
page.figure(
    sp.plots.index_plot({"Baseline": index, **variants}),
    "Figure 7",
    "The index under other settings. More lags and a longer horizon raise it, and a longer window lowers and smooths it.",
    alt="Four rolling indices with the same step up in 2007.",
)
similar = {name: path.corr(index) for name, path in variants.items()}
page.judge("cv-robust", similar, holds=min(similar.values()) >= 0.9)

# %% [markdown]
# The longer window misses our threshold, as a smoother and slower line will, but it shows the same step.
#
# ## The break of 2008
#
# The paper first tests the whole sample for one break, after {cite:t}`bai1998common`, with 5% trimming and a correction for changing volatility. We use that test's Wald statistic, with a covariance for each side of the break. The factor can be left out, since it adds nothing to the regressors.

# %%
settings = {"lags": 2, "exog": controls, "trim": 0.05, "method": "limit", "draws": 1999}
common = sp.bls_test(spreads, **settings)

# %% tags=["hide-input"]
eurostat = sp.datasets.load_yields("eurostat").loc["2000-05":"2012-02-06"]
one_vendor = eurostat[countries].sub(eurostat["DE"], axis=0).dropna()
checks = {
    "Our panel": common,
    "Our panel, from August 2006": sp.bls_test(spreads["2006-08":], **settings),
    "Eurostat alone": sp.bls_test(one_vendor, **settings),
}
figure = sp.plots.index_plot(
    {name: test.path for name, test in checks.items()},
    ylabel="Wald statistic",
    events={"2006-07-13": "Change of vendor", "2008-09-26": "Published date"},
)
figure.axes[0].set_ylim(0)
figure.axes[0].get_legend().set_loc("lower left")
page.figure(
    figure,
    "Diagnosis",
    f"The Wald statistic for a break at each date. The 5% critical value of its maximum is about {common.critical_value:.0f}.",
    alt="Three curves, all far above the critical value. The two for the whole sample form a broad hump, and ours peaks at the change of vendor in July 2006.",
)
page.judge("cv-bls-rejects", {"p-value": common.p_value}, holds=common.p_value <= 0.05)
page.judge("cv-bls-date", common.date)
everything = [*countries, "constant", *controls]
likeliest = (
    sp.QuPerron(spreads, 2, exog=controls, trim=0.05, change="both", changing=everything)
    .search(1)
    .dates[0]
)

# %% [markdown]
# There is a break, but its date is {eval}`common.date`, two days before our yields change vendor. Our splice has put a small peak on a broad hump. Without the splice the test picks {eval}`checks['Our panel, from August 2006'].date` on the later rows, and {eval}`checks['Eurostat alone'].date` on Eurostat's yields.
#
# Our 90% interval holds {eval}`len(spreads.loc[slice(*common.interval)])` trading day, where the paper's spans almost three months. With so flat a hump, that precision is false. We return to such intervals below.
#
# The paper calls its statistic a likelihood ratio, and does not spell out its correction. It may be a likelihood with a covariance for each side, set against one covariance throughout. That statistic peaks on **{eval}`likeliest`**, the published date to the day, so it is probably the paper's. But it counts a rise in volatility as a break, and so does not date a change in transmission alone. It stands here as a diagnosis, and the verdict stays with the test of coefficients.
#
# ## The tests for contagion
#
# The paper now keeps the ten euro spreads, and applies the test of {cite:t}`qu2007` with 20% trimming and up to five breaks. Five breaks make six regimes, which cannot each hold 20% of the sample, so the search stops at four.
#
# It describes a change in all parameters, so we let coefficients and covariance break together. It states no lag order for these tests. We use one lag and no controls, which matches the rows of its tables. The factor again adds nothing. Critical values come from the limit law, as is usual; a simulation below shows how they mislead.
#
# WDmax asks whether there is any break, and SEQ(2|1) whether there is a second. The first sample is weekly, from January 2009.

# %%
weekly = spreads.loc["2009-01-02":, euro].resample("W-FRI").last()[:"2012-02-06"]
daily = spreads.loc["2010-08-02":"2011-08-31", euro]
designs = {
    3: sp.QuPerron(weekly, trim=0.2, max_breaks=5, change="both"),
    4: sp.QuPerron(weekly, trim=0.2, max_breaks=1, change="both", source="GR"),
    5: sp.QuPerron(daily, trim=0.2, max_breaks=5, change="both"),
}
asymptotic = {number: model.test(999, method="limit") for number, model in designs.items()}
paper_dates = {
    3: ["2009-08-07", "2010-03-19", "2010-10-29"],
    4: ["2010-05-21"],
    5: ["2010-12-09", "2011-04-22"],
}
found = {number: designs[number].search(len(dates)) for number, dates in paper_dates.items()}

# %% tags=["hide-input"]
# The paper's first weekly regime is a row short of 20%, so its dates need a looser trimming.
given = {
    3: sp.QuPerron(weekly, trim=0.15, change="both").at(paper_dates[3]),
    4: designs[4].at(paper_dates[4]),
    5: designs[5].at(paper_dates[5]),
}


def changes(fit, by="source"):
    """The paper's sums, own lags included, with the constants on top."""
    constants = fit.params.xs("constant", level="regressor").sum(axis=1).diff().dropna()
    table = pd.DataFrame([constants.to_numpy()], ["constant"], fit.dates)
    table = pd.concat([table, fit.transmission(by, own=True)])
    return table.set_axis([f"break {k + 1}" for k in range(len(fit.dates))], axis=1)


summed = {
    3: changes(given[3]),
    4: changes(given[4], "receiver").drop(["constant", "GR"]),
    5: changes(given[5]),
}


def show(number, sample, sums, claims):
    tests = asymptotic[number].table[["statistic", "critical_value"]]
    tests = tests[~tests.index.str.startswith("supLR")]
    page.table(
        tests.rename(columns={"critical_value": "critical value"}).rename_axis(None),
        f"Table {number}, tests",
        f"{sample} Critical values at 5% from the limit law, and published values in brackets.",
        decimals=2,
        published=page.published(f"cv-tests-{number}")
        .unstack()
        .rename(columns={"critical_value": "critical value"}),
        tab="Tests",
    )
    intervals = pd.DataFrame(
        [page.published(claim) for claim in claims], columns=["lower", "upper"]
    )
    page.table(
        found[number].table.rename_axis(None),
        f"Table {number}, dates",
        f"The best dates for the paper's number of breaks, with 90% intervals. The likelihood ratio is "
        f"{found[number].statistic:.0f} at ours, and {given[number].statistic:.0f} at the paper's, which are in brackets.",
        published=intervals.assign(date=paper_dates[number]).set_axis(found[number].table.index),
        tab="Dates",
    )
    page.table(
        summed[number],
        f"Table {number}, coefficients",
        f"{sums}, at the paper's dates. Published values are in brackets.",
        decimals=3,
        published=page.published(f"cv-table-{number}"),
        tab="Coefficients",
    )
    page.judge(f"cv-tests-{number}", tests)
    page.judge(f"cv-table-{number}", summed[number])
    for claim, date in zip(claims, found[number].dates, strict=True):
        page.judge(claim, date)


def other_readings(y, number):
    """The best dates under the other readings of the paper's test."""
    models = {
        "All parameters": designs[number],
        "The same, two lags": sp.QuPerron(y, 2, trim=0.2, change="both"),
        "The same, in changes": sp.QuPerron(y.diff().dropna(), trim=0.2, change="both"),
        "Coefficients, one covariance": sp.QuPerron(y, trim=0.2),
        "Coefficients, a covariance a regime": sp.QuPerron(y, trim=0.2, covariance="regime"),
    }
    dates = {name: list(m.search(len(paper_dates[number])).dates) for name, m in models.items()}
    table = pd.DataFrame({"Published": paper_dates[number], **dates}).T
    page.table(
        table.rename(columns=lambda k: f"break {k + 1}"),
        "Diagnosis",
        f"The dates of Table {number} under other readings of the test. The last row comes from an iteration, which may miss the best dates.",
    )


def agreement(number, by):
    printed = page.published(f"cv-table-{number}").loc[euro]
    return changes(given[number], by).loc[euro].stack().corr(printed.stack())


by_market = "The change in each market's lag coefficient, summed over the ten equations"
show(3, "Weekly data, all parameters.", by_market, [f"cv-weekly-date-{k}" for k in (1, 2, 3)])
reading = given[3].reading()
greek_change = given[3].transmission().loc["GR"].iloc[1]
page.judge("cv-weekly-count", len(asymptotic[3].breaks))
page.judge(
    "cv-weekly-reading",
    list(reading.change),
    holds=list(reading.direction) == ["damping", "amplifying", "damping"],
)
page.judge("cv-weekly-greece", greek_change, holds=greek_change > 0)

# %% [markdown]
# Like the paper we find three breaks, but only because no regime is then long enough to split: every test that can be run rejects. The dates are compared in order, and so all three differ. Yet our first two, {eval}`found[3].dates[:2]`, lie inside the published intervals of the paper's second and third.
#
# That agreement is weaker than it looks. The shortest regime allowed is 32 weeks. The paper's dates leave regimes of {eval}`list(given[3].regimes.rows[:3])` weeks before the last, and ours leave {eval}`list(found[3].regimes.rows[1:])` after the first. Both sets are packed against the trimming, because 11 coefficients an equation and a full covariance overfit so few rows. Small changes in the model move the dates by months.

# %% tags=["hide-input"]
other_readings(weekly, 3)

# %% [markdown]
# The published critical values cannot be those of this test. With 165 changing parameters, the statistic exceeds 165 on average even when nothing changes. Qu and Perron approximate critical values by formulas that hold for up to ten parameters, and using them far beyond that range may be the cause.
#
# The sums of coefficients are too noisy to read. At the paper's three dates their totals across markets have standard errors of {eval}`list(reading.standard_error)`, each larger than any published entry. The note to Table 3 sums by source, as we do, while the text reads the rows as receivers. Our sums correlate {eval}`f"{agreement(3, 'source'):.2f}"` with the published ones by source, and {eval}`f"{agreement(3, 'receiver'):.2f}"` by receiver. The text also says that Greece's coefficients rise in March 2010, where the table's entry for Greece is negative.
#
# ### From Greece
#
# Here only Greece's coefficients in the other nine equations change, together with the covariance. The paper's note does not say what the rows of its Table 4 are in this case, and we read them as receivers. Its rows for the constant and for Greece then have no counterpart.

# %% tags=["hide-input"]
show(
    4,
    "Weekly data, Greece's effect on the others.",
    "The change in Greece's coefficient in each other equation",
    ["cv-greece-date"],
)
wdmax = asymptotic[4].table.loc["WDmax"]
page.judge(
    "cv-greece-rejects",
    {"statistic": wdmax.statistic, "critical value": wdmax.critical_value},
    holds=wdmax.rejects,
)
greek_alone = sp.QuPerron(weekly, trim=0.2, source="GR", covariance="regime").search(1)

# %% [markdown]
# Almost all of our statistic of {eval}`f"{found[4].statistic:.0f}"` is the covariance. With a covariance for each regime under both hypotheses, Greece's coefficients add at most {eval}`f"{greek_alone.statistic:.0f}"`, on {eval}`greek_alone.dates[0]`.
#
# ### Daily data
#
# The second sample is daily, from August 2010 to August 2011. The title of Table 5 names Greece, but its text and rows describe a test of all coefficients, which we run. We keep the trimming of 20%.

# %% tags=["hide-input"]
show(5, "Daily data, all parameters.", by_market, ["cv-daily-date-1", "cv-daily-date-2"])
page.judge("cv-daily-count", len(asymptotic[5].breaks))
leaders = list(summed[5].drop("constant").idxmax())
page.judge("cv-daily-reading", leaders, holds=leaders == ["IE", "PT"])

# %% [markdown]
# We find neither of the paper's two dates, and Ireland and Portugal do not stand out at them. The limit law accepts a third break, which puts the dates at {eval}`asymptotic[5].fit.dates`. The first of these is days before Ireland asked for help. Other readings of the test do not recover the published pair either, though the last comes near its April date.

# %% tags=["hide-input"]
other_readings(daily, 5)

# %% [markdown]
# ## Financial stress
#
# Contagion should run from a market under stress to calmer ones. The paper checks this with the index of Slingenberg and de Haan. We use the ECB's monthly country-level index {cite:p}`duprey2017`, standardised over the paper's sample. Our file has nine euro countries, and neither Greece nor Ireland, so only the Portuguese episode can be compared.

# %% tags=["hide-input"]
stress = sp.datasets.load_stress()
if page.supplied is not None and len(extra := page.supplied.filter(like="stress_").columns):
    monthly = page.supplied[extra].resample("ME").mean().rename(columns=lambda name: name[-2:])
    stress = stress.assign(**monthly)
stress = stress["2000-05":"2012-02"].dropna()
standard = (stress - stress.mean()) / stress.std()
overall = standard.sum(axis=1) / standard.sum(axis=1).std()
stressed = standard.filter(groups["Euro periphery"])
episodes = {"2010-03-19": "Greece", "2010-04-22": "Portugal", "2010-12-09": "Ireland"}
unit = "Stress (standard deviations)"
page.figure(
    sp.plots.index_plot(overall, ylabel=unit, events=dict.fromkeys(episodes, "")),
    "Figure 8",
    f"The sum of {stress.shape[1]} national stress indices, standardised. Dotted lines mark the paper's three episodes.",
    alt="Stress is low from 2004 to 2007, and peaks in the winter of 2008-09 and in May 2010.",
)
page.figure(
    sp.plots.index_plot(dict(stressed["2008":].items()), ylabel=unit, events=episodes),
    "Figure 9",
    "Stress in the periphery, with the episodes as the paper's text dates them. The countries rise and fall together.",
    alt="Stress in Spain, Italy and Portugal from 2008 to 2012, with a common spike in May 2010.",
)


def against_others(date, source):
    return sp.compare_stress(stress[stressed.columns], date, source)


high = 100 * (overall["2008-10":] > 0).mean()
portugal = against_others("2010-04-22", "PT").drop("GR", errors="ignore")
trend = portugal.trend[["PT", "IT", "ES"]]
portugal_2011 = against_others("2011-04-22", "PT")
page.judge("cv-stress-high", {"percent of months": high}, holds=high >= 90)
page.judge("cv-stress-portugal", portugal.level, holds=not portugal.source_higher.any())
page.judge("cv-stress-trend", trend, holds=trend["PT"] > 0 > trend[1:].max())
if page.has(["stress_GR", "stress_IE"]):
    greece, ireland = against_others("2010-03-19", "GR"), against_others("2010-12-09", "IE")
    page.judge("cv-stress-greece", greece.level, holds=not greece.source_higher.any())
    page.judge("cv-stress-ireland", ireland.level, holds=ireland.source_higher[1:].all())

# %% [markdown]
# The ECB's index falls below its mean for part of 2011, so it does not show the unbroken stress of the paper's. These verdicts compare two different indices, and say little about either.
#
# The paper's text dates the Portuguese episode 22 April 2010, and its Table 5 a year later. We judge at the text's date. In the ECB's index Portugal is then slightly ahead of Italy and Spain, and all three are rising. In April 2011 it is ahead too, at {eval}`f"{portugal_2011.level['PT']:.2f}"` against {eval}`f"{portugal_2011.level['ES']:.2f}"` and {eval}`f"{portugal_2011.level['IT']:.2f}"`, though all are near their means.
#
# ## Beyond the paper
#
# ### What does the factor add?
#
# The factor is a weighted sum of the spreads, so its lags tell the VAR nothing new. Drop its row and column from Table 2, scale the rows to 100, and you should have Table A.1.

# %%
our_gap = (full.within(countries).table - plain.table).abs().max(axis=None)
printed_block = printed.loc[countries, countries]
rescaled = 100 * printed_block.div(100 - printed.loc[countries, "factor 1"], axis=0)
their_gap = (rescaled - page.published("cv-table-a1")).abs().max(axis=None)
assert our_gap < 1e-8

# %% [markdown]
# Our two tables are then equal to eight decimals. The paper's own two differ by at most {eval}`f"{their_gap:.2f}"`, which is rounding.
#
# The index is higher with the factor only because each shock is counted once more. A factor can bring news only from series outside the model. So we model the ten euro spreads, and take factors from a wider panel: all 16 spreads and that of the United States.

# %%
wider = spreads.assign(US=panel["US"] - panel["DE"])
alone = sp.VAR(spreads[euro], 2, exog=controls).fit().spillovers(10)
sources = {
    "One factor, same ten spreads": {"factors": 1},
    "Three factors, same ten spreads": {"factors": 3},
    "One factor, 17 spreads": {"factors": 1, "panel": wider},
    "Three factors, 17 spreads": {"factors": 3, "panel": wider},
}
augmented = {
    name: sp.FAVAR(spreads[euro], 2, exog=controls, **how).fit().spillovers(10)
    for name, how in sources.items()
}

# %% tags=["hide-input"]
adds = pd.DataFrame(
    {
        name: {
            "Index": result.total,
            "Index among the countries": result.within(euro).total,
            "Largest change in a share": (result.within(euro).table - alone.table)
            .abs()
            .max(axis=None),
        }
        for name, result in {"No factor": alone, **augmented}.items()
    }
).T
page.table(
    adds,
    "The factor's part",
    "The ten euro spreads with factors from two panels, in percent.",
    decimals=2,
)

# %% [markdown]
# The wider panel does change the shares among the countries, but none by more than {eval}`adds.iloc[:, 2].max()` points. The ten spreads already hold nearly all that it knows about them.
#
# ### How often do the tests cry wolf?
#
# We simulate samples of the paper's size: 10 series, 160 rows after one lag, and 20% trimming. Each series follows its own first-order autoregression, whose coefficient is the *root*. A test's *size* is how often it rejects when no coefficient changes, and should be 5%. Its *power* is how often it finds a true change.
#
# The default test is the robust one of the lesson, with up to three breaks. At a root of 0.9 we also run its version for one source's effect and one break. Beside them stand two likelihood ratios for one break, judged by the limit law: of the coefficients, and of both coefficients and covariance.
#
# The `paper` profile runs 300 samples of each world. The `quick` one runs 20, which shows only the large differences.


# %%
def simulate(seed, root, later_root=None, volatility=1, common=0, effect=0, n=10):
    """161 rows of a VAR(1). After row 80 its root, its shocks or y1's effect may change."""
    rng = np.random.default_rng([seed, 1])
    shocks, y = rng.standard_normal((211, n)), np.zeros((211, n))
    shocks[131:] = volatility * shocks[131:] + common * rng.standard_normal((80, 1))
    for t in range(1, 211):
        y[t] = (root if t < 131 or later_root is None else later_root) * y[t - 1] + shocks[t]
        y[t, 1:] += effect * y[t - 1, 0] * (t >= 131)
    return y[50:]


worlds = {
    "Root 0.5": {"root": 0.5},
    "Root 0.5, volatility triples": {"root": 0.5, "volatility": 3},
    "Root 0.9": {"root": 0.9},
    "Root 0.9, volatility triples": {"root": 0.9, "volatility": 3},
    "Root 0.9, correlations jump to 0.5": {"root": 0.9, "common": 1},
    "Unit root": {"root": 1.0},
    "Root falls from 0.5 to 0": {"root": 0.5, "later_root": 0.0},
    "Root 0.9, one source's effect rises to 0.2": {"root": 0.9, "effect": 0.2},
}

# %% tags=["hide-input"]
samples, inner = page.size(quick=20, paper=300), 39
limits = {
    change: sp.limit_law(parameters, 0.2, steps=160, draws=5000).critical_values()["supLR(1)"]
    for change, parameters in {"coefficients": 110, "both": 165}.items()
}


def rejections(task):
    world, seed = task
    y = simulate(seed, **world)
    found = dict.fromkeys(["Default", "One source"], np.nan)
    with warnings.catch_warnings(action="ignore", category=sp.DataWarning):
        found["Default"] = sp.QuPerron(y, trim=0.2).finds_break(inner, seed=seed)
        if world["root"] == 0.9:
            source = sp.QuPerron(y, trim=0.2, source="y1", max_breaks=1)
            found["One source"] = source.finds_break(inner, seed=seed)
    for change, critical in limits.items():
        ratio = sp.QuPerron(y, trim=0.2, change=change).search(1).statistic
        found[f"Limit law, {change}"] = ratio > critical
    return found


def percent(trial, worlds):
    """The percentage of the samples of each world in which each outcome of `trial` is true."""
    tasks = [(world, seed) for world in worlds.values() for seed in range(samples)]
    outcomes = pd.DataFrame(run_tasks(trial, tasks, jobs=page.jobs), dtype=float)
    return 100 * outcomes.groupby(np.repeat(list(worlds), samples), sort=False).mean()


size = percent(rejections, worlds)
noise = 100 * np.sqrt(0.05 * 0.95 / samples)
page.table(
    size,
    "Size and power",
    f"Rejections at 5%, in percent of {samples} samples, with {inner} bootstrap draws each. A true rate of 5 has a "
    f"standard error of {noise:.1f}. Coefficients change only in the last two rows, and the source's effect only in the last.",
)

# %% [markdown]
# The limit law is useless at this size. It rejects at least {eval}`f"{size.iloc[:6, 2].min():.0f}"`% of the time when no coefficient changes, and the test of both, which we used for Tables 3 to 5, {eval}`f"{size['Limit law, both'].iloc[0]:.0f}"`% when nothing changes at all.
#
# In the first four worlds the default test rejects between {eval}`size['Default'][:4].min()`% and {eval}`size['Default'][:4].max()`% of the time, whether or not the volatility triples. It finds the falling root {eval}`f"{size['Default'].iloc[-2]:.0f}"`% of the time. When one market starts to move the others, it finds that {eval}`f"{size['Default'].iloc[-1]:.0f}"`% of the time, and the test of that one source {eval}`f"{size['One source'].iloc[-1]:.0f}"`%.
#
# Its weak point is a unit root, where it rejects too often, though it takes the `paper` profile to show that. This run's {eval}`samples` give {eval}`f"{size['Default']['Unit root']:.0f}"`%. Spreads in levels are that persistent, so the library warns of it.
#
# The intervals for the dates need the same check. Qu and Perron's come from a limit law too, and the default test's from the likelihood, as in the lesson.


# %% tags=["hide-input"]
def covers(task):
    model = sp.QuPerron(simulate(task[1], **task[0]), trim=0.2)
    fits = {"Limit law": model.search(1), "Default": model.search(1, robust=True)}
    return {name: fit.table.lower[1] <= 80 <= fit.table.upper[1] for name, fit in fits.items()}


breaks = {
    "Root falls from 0.5 to 0": {"root": 0.5, "later_root": 0.0},
    "The same, and volatility triples": {"root": 0.5, "later_root": 0.0, "volatility": 3},
    "The same with 3 series, no tripling": {"root": 0.5, "later_root": 0.0, "n": 3},
    "Root falls from 0.8 to 0": {"root": 0.8, "later_root": 0.0},
}
coverage = percent(covers, breaks)
page.table(
    coverage,
    "Coverage",
    f"How often the 90% interval holds the true date, in percent of {samples} samples.",
)

# %% [markdown]
# The limit law's intervals are much too narrow with many coefficients, so our intervals in Tables 3 and 5, one row wide, should not be believed. The default's are wider and cover more often, but for a modest break in ten series they too fall short of 90%.
#
# ### Which breaks survive?
#
# Now the real data again, with bootstrap critical values and up to three breaks. The spreads are near a unit root, where the test rejects too often. A narrow rejection therefore means little. We also test their changes, which do not have this problem.

# %%
draws = page.size(quick=99, paper=499)
questions = {
    "Weekly: everything": sp.QuPerron(weekly, trim=0.2, change="both"),
    "Weekly: covariance, one break": sp.QuPerron(
        weekly, trim=0.2, change="covariance", max_breaks=1
    ),
    "Weekly: coefficients": sp.QuPerron(weekly, trim=0.2),
    "Weekly changes: coefficients": sp.QuPerron(weekly.diff().dropna(), trim=0.2),
    "Weekly: effect of Greece": sp.QuPerron(weekly, trim=0.2, source="GR"),
    "Daily: everything": sp.QuPerron(daily, trim=0.2, change="both"),
    "Daily: coefficients": sp.QuPerron(daily, trim=0.2),
    "Daily changes: coefficients": sp.QuPerron(daily.diff().dropna(), trim=0.2),
    "Daily: effect of Ireland": sp.QuPerron(daily, trim=0.2, source="IE"),
    "Daily: effect of Portugal": sp.QuPerron(daily, trim=0.2, source="PT"),
}
answers = {name: model.test(draws, brief=True, jobs=page.jobs) for name, model in questions.items()}

# %% tags=["hide-input"]
survivors = pd.DataFrame(
    [
        {
            "WDmax": tests.table.statistic.iloc[0],
            "Critical value": tests.table.critical_value.iloc[0],
            "p-value": tests.table.p_value.iloc[0],
            "Breaks": ", ".join(f"{date:%Y-%m-%d}" for date in tests.fit.dates) or "none",
        }
        for tests in answers.values()
    ],
    list(answers),
)
page.table(
    survivors,
    "Bootstrap tests",
    f"Each question at 5%, with {draws} draws. The rows on coefficients and effects use the robust statistic.",
    decimals={"p-value": 3},
)
page.figure(
    sp.plots.break_plot(
        weekly.diff().dropna()[groups["Euro periphery"]],
        answers["Weekly: everything"].breaks,
        level=90,
        ylabel="Weekly change (percentage points)",
    ),
    "The breaks that survive",
    "Weekly changes in the periphery's spreads, with the breaks of the test for all parameters. The shocks grow from each regime to the next. The intervals are too narrow to see.",
    alt="Five series of weekly changes whose swings widen in early 2010 and again in mid-2011, where vertical lines stand.",
)
amplifying = int((answers["Weekly: coefficients"].fit.reading().direction == "amplifying").sum())
covariance_p = survivors.loc["Weekly: covariance, one break", "p-value"]
page.judge(
    "cv-rare",
    {"p-value, covariance": covariance_p, "amplifying breaks": amplifying},
    holds=covariance_p <= 0.05 and amplifying <= 1,
)
irish = questions["Daily: effect of Ireland"].search(2, robust=True)
common_draws = page.size(quick=19, paper=99)
common_bootstrap = sp.bls_test(
    spreads, 2, exog=controls, trim=0.05, draws=common_draws, jobs=page.jobs
)

# %% [markdown]
# Something broke: the tests of everything and of the covariance reject. The full-sample break survives a bootstrap too, although its critical value rises from {eval}`f"{common.critical_value:.0f}"` to {eval}`f"{common_bootstrap.critical_value:,.0f}"`, against a statistic of {eval}`f"{common_bootstrap.statistic:,.0f}"`.
#
# The evidence that *transmission* broke is thin. There is none in the weekly coefficients, in Greece's effect, or in the changes at either frequency. The daily levels come closest, with p-values of {eval}`f"{survivors['p-value']['Daily: coefficients']:.2f}"` for all coefficients and {eval}`f"{survivors['p-value']['Daily: effect of Ireland']:.2f}"` for Ireland's effect.
#
# The best two dates for Ireland are {eval}`irish.dates`. The first is within a week of the paper's, and it amplifies: Ireland's coefficients rise by {eval}`f"{irish.reading().change.iloc[0]:.3f}"` in all, with a standard error of {eval}`f"{irish.reading().standard_error.iloc[0]:.3f}"`. It is the best candidate for contagion, but one borderline result among seven tests, near a unit root, proves little.
#
# Nor is contagion ruled out. The samples are short, and transmission within the day or the week sits in the covariance, where this method cannot tell it from larger shocks. The chapters on {doc}`magnitude restrictions <../magnitude_restrictions/lesson>` and {doc}`SVAR-GARCH <../svar_garch/lesson>` take up that part.
