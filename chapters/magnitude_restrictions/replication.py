# %% [markdown] tags=["summary"]
# # Replication: De Santis and Zimic
#
# {cite:t}`desantis2017` use magnitude restrictions to ask who moved whom among 12 government bond markets from 2005 to 2015. We follow their numbering, with their sampler, on public substitutes for their data. Their Figure 1 needs no data, and opens the [lesson](lesson).
#
# ## The verdict
#
# **The broad story holds, but more weakly.** Connectedness falls from {eval}`f"{everything[:'2008-09-14'].mean():.0f}"` before Lehman's failure to {eval}`f"{everything.min():.0f}"` in 2012. It falls because linkages weaken, although shocks grow. Among the yields alone it loses {eval}`f"{crisis_fall:.0f}"` points from October 2009 to the first half of 2012, where the paper has 21. Greek shocks explain up to {eval}`f"{greek.loc['PT', '2010']:.0f}"`% of the variance of the Portuguese yield in 2010, against the paper's 35%.
#
# **"Italy, not Spain" does not hold on our data.** In 2011 and 2012 Italy sends {eval}`rivals["IT"]`% to the average other yield, and Spain {eval}`rivals["ES"]`%. The method cannot tell the two apart, under either sampler, or with two other sources of yields. The regressions that tie fragmentation to diverging economies hold only in part.
#
# In the paper's simulation, magnitude restrictions do best at responses and at who sends what, as published. They do not do best at the total index.
#
# Of the claims below, {eval}`page.count("consistent") + page.count("reproduced")` hold, {eval}`page.count("differs")` differ and {eval}`page.count("not testable")` cannot be tested. Our data are not the authors', so a miss need not be their error.

# %% tags=["hide-input"]
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import spillovers as sp
from spillovers.identification.base import unit_diagonal
from spillovers.inference.resampling import Resampling, Window, resample
from spillovers.measures.bands import quantiles
from spillovers.measures.connectedness import to_others
from spillovers.measures.decomposition import moving_average, normalise
from spillovers.models.simulate import var_paths
from spillovers.parallel import run_tasks, task_rng
from spillovers.replication import Replication
from spillovers.replication.regressions import regress, regression_table

warnings.simplefilter("ignore", sp.UnstableWarning)  # the text counts them
warnings.simplefilter("ignore", sp.IdentificationWarning)  # all yields share one unit
page = Replication("magnitude_restrictions")
page.verdicts()

# %% [markdown]
# ## The data
#
# The paper's data are licensed. Ours cover the same weekdays, from 3 January 2005 to 24 August 2015. The five *stressed* countries are Greece (GR), Ireland (IE), Italy (IT), Portugal (PT) and Spain (ES). The others are Austria (AT), Belgium (BE), France (FR), Germany (DE), the Netherlands (NL), the UK and the US. Finland (FI) appears in Table 1 only.
#
# | Series | The paper | Here |
# |---|---|---|
# | 12 ten-year yields | Thomson Reuters | other vendors' quotes, spliced |
# | 3 policy rates | three-month overnight-index swaps | three-month interbank rates |
# | Oil, a control | Brent | Brent |
# | Macroeconomic news, a control | Citi's index for the G10 | left out |
#
# The short rates are the weak spot. Interbank rates carry bank risk, and they are fixed once a day and often stand still, so they say less about policy than swaps do. Expect the largest differences before 2009, when policy rates still moved. Until July 2006 our French and Greek yields also seem to be quoted earlier in the day than the rest, which touches the first window, the base of Figures 10 to 12.
#
# ```{dropdown} Use the licensed data
# Run `spillovers build magnitude_restrictions --data FILE`, with dates in the first column and any of the columns below. The first three kinds replace ours.
#
# | Columns | Hold |
# |---|---|
# | `AT BE DE ES FI FR GR IE IT NL PT UK US` | ten-year yields, in percent |
# | `USD GBP EUR` | three-month rates, in percent |
# | `Brent` | the oil price |
# | `news` | a news index, which joins the controls |
# | `assets_DE_GR`, and so on for each pair | the percent of Germany's foreign portfolio that is held in Greece |
# | `equity_DE_GR`, `bonds_DE_GR`, `bank_claims_DE_GR` | the same for shares, bonds and banks' foreign claims |
#
# Daily series must cover the whole sample, with gaps of at most five days. An exposure needs a value in 2008 and one in 2012, and pairs that lack them are dropped. Each kind of exposure adds its rows to Tables 3 and 4. The claims on portfolios are judged once all three of their kinds are there.
# ```

# %%
STRESSED = ["GR", "IE", "IT", "PT", "ES"]
OTHERS = ["AT", "BE", "FR", "DE", "NL", "UK", "US"]
YIELDS, RATES = STRESSED + OTHERS, ["USD", "GBP", "EUR"]

public = sp.datasets.load_yields().join([sp.datasets.load_short_rates(), sp.datasets.load_brent()])
data = public[[*RATES, *YIELDS, "FI", "Brent"]]
if page.supplied is not None:
    own = page.supplied.columns.intersection([*data.columns, "news"])
    data = data.assign(**page.supplied[own].reindex(data.index).ffill(limit=5))
data = data.loc["2005-01-03":"2015-08-24"]
y, controls = data[RATES + YIELDS], data.filter(["Brent", "news"])

# %% tags=["hide-input"]
figure, axes = plt.subplots(2, 2, figsize=(8, 5.6))
panels = {"Stressed countries": STRESSED, "Other countries": OTHERS, "Three-month rates": RATES}
for ax, (title, names) in zip(axes.flat, panels.items(), strict=False):
    ax.plot(data[names], label=names, lw=0.8)
    ax.set(title=title, ylabel="Percent")
    ax.legend(ncols=2 if len(names) > 5 else 1, columnspacing=0.8, handlelength=1)
axes[0, 1].set_ylim(top=7.9)
axes[1, 1].plot(data["Brent"], lw=0.8)
axes[1, 1].set(title="Brent crude", ylabel="Dollars a barrel")
page.figure(
    figure,
    "Figure 2",
    "Ten-year yields, short rates and oil. The yields move as one until 2008, and then part ways.",
    alt="Four panels of daily series from 2005 to 2015. The Greek yield climbs far above the rest in 2012.",
)

# %% [markdown]
# ## Does news move its own market most?
#
# The paper motivates its restriction with six days of country-specific news.

# %% tags=["hide-input"]
printed = page.published("mr-table-1")
origins = pd.Series(["DE", "US", "UK", "GR", "PT", "US"], printed.index)
moves = 100 * data[printed.columns].diff().loc[printed.index].set_axis(printed.index)
largest = moves.abs().idxmax(axis=1)
page.table(
    moves.assign(News=origins, Largest=largest).rename_axis(None),
    "Table 1",
    "Changes of yields in basis points, with the published ones in brackets. In order: the rescue of Hypo Real Estate, "
    "asset purchases by the Fed and by the Bank of England, the revised Greek deficit, Fitch's downgrade of Portugal, "
    "and the Fed's hint at tapering.",
    decimals=0,
    published=printed,
)
page.judge("mr-table-1", moves)
page.judge("mr-own-largest", (largest == origins).sum(), holds=largest.equals(origins))

# %% [markdown]
# The country with the news moves most on {eval}`(largest == origins).sum()` of the six days. On the day of the German bank rescue, the US yield falls by about as much as the German one. On 5 March 2010 our Greek yield hardly moves, where the paper's rises by 22 basis points. Vendors agree on levels much better than on single days, and the method lives on single days.
#
# ## The model
#
# The VAR is in levels, with a constant and oil, on windows of 200 days. The short rates come first and do not react to yields on impact. Each of the $D$ draws resamples the residuals, refits the VAR and finds the admissible impact matrix nearest a new random target, which is the paper's problem (A.1).
#
# The paper leaves four things open, and we settle them as follows.
#
# - **The step.** It speaks of 46 windows and of 51. A step of 50 days gives 52, among them the three whose dates it prints.
# - **The lags.** We apply BIC to each window.
# - **The short rates.** We order them dollar, sterling, euro, and do not bound their shocks. They move so little after 2009 that no matrix would meet such bounds.
# - **The solver's start.** Problem (A.1) has several local minima. We take the one reached from the symmetric root of $\Sigma$, which favours no order of the countries.

# %%
starts = range(0, len(y) - 199, 50)
chosen = pd.Series(sp.VAR(y[s : s + 200], "bic", exog=controls, max_lags=4).lags for s in starts)
lags, draws = int(chosen.mode()[0]), page.size(quick=100, paper=1000)

fit = sp.RollingVAR(y, lags, window=200, step=50, exog=controls).fit()
rule = sp.Magnitude(sampler="paper", leading=RATES)
bands = sp.structural_bands(fit, rule, draws=draws, jobs=page.jobs)

# %% tags=["hide-input"]
GREEK_CRISIS, BREAK_UP = "2010-07-23", "2012-02-03"


def collect(bands):
    """Every band that the figures show."""
    shares = bands.spillovers(horizon=12)
    among_yields = shares.within(YIELDS, normalised=False)
    groups = shares.between({"Stressed": STRESSED, "Others": OTHERS}, own=False)
    return {
        "impact": bands.impact(),
        "greek crisis": bands.responses(21, GREEK_CRISIS),
        "break-up": bands.responses(21, BREAK_UP),
        "sizes": 100 * bands.shock_sizes(),
        "all": shares.band("total"),
        "yields": among_yields.band("total"),
        "groups": groups.band("pairwise"),
        "sent": among_yields.band("to_others") / (len(YIELDS) - 1),
        "received": among_yields.band("from_others"),
        "pairs": among_yields.band("pairwise"),
    }


ours = collect(bands)
generalized = collect(sp.structural_bands(fit, "generalized", draws=draws, jobs=page.jobs))
mid = {name: band["median"] for name, band in ours.items()}
mid_generalized = {name: band["median"] for name, band in generalized.items()}

# %% [markdown]
# BIC picks {eval}`lags` lag in {eval}`(chosen == lags).sum()` of the {eval}`len(chosen)` windows, and this run takes {eval}`f"{draws:,}"` draws in each. Yields in levels are close to a unit root: {eval}`(~fit.stable).sum()` windows and {eval}`f"{1 - bands.stable_draws.mean():.0%}"` of the draws are unstable. The paper discards none, so neither do we. Shares at a horizon of 12 days exist either way.
#
# Lines are medians, and shaded areas are 68% bands. **The bands hold identification uncertainty as well as estimation uncertainty, and the medians depend on the sampler.** The last section measures by how much.
#
# The paper's Table 2 is a layout without numbers. Here it is, filled in.

# %% tags=["hide-input"]
table = mid["pairs"].mean().unstack().loc[YIELDS, YIELDS]
cross = table.where(~np.eye(12, dtype=bool))
table["From"] = cross.mean(axis=1)
table.loc["To"] = [*cross.mean(), cross.sum().mean()]
page.table(
    table,
    "Table 2",
    "Median shares among the yields in percent, averaged over the windows. Rows receive. As in the paper, the margins are "
    "means over the 11 other yields, and the corner is the mean of the rows' sums. A row falls short of 100 because of the "
    "short rates' shocks, and because medians of skewed shares add up to less than their total.",
)
foreign = mid["received"].mean()
page.judge("mr-none-insulated", {"smallest share": foreign.min()}, holds=foreign.min() > 20)

# %% [markdown]
# The United States is the largest sender, mostly before 2009. Its yield was then the most volatile, which the restriction rewards. It also closes last, so some American news reaches Europe a day late: a change in the US yield has a correlation of {eval}`f"{y['US'].diff().corr(y['DE'].diff().shift(-1)):.2f}"` with the next day's German change. The paper's US shares are far smaller, and the hour at which yields are quoted may be one reason.
#
# ## Impacts, responses and shocks
#
# In the figures over time, dotted lines mark the paper's nine events: the interbank crisis (August 2007), asset purchases by the Fed (November 2008) and the Bank of England (March 2009), the Greek deficit (March 2010), Deauville (October 2010), Portugal's downgrade (November 2011), Draghi's speech (July 2012), tapering (May 2013) and the ECB's purchases (January 2015).

# %% tags=["hide-input"]
EVENTS = ["2007-08-09", "2008-11-25", "2009-03-05", "2010-03-05", "2010-10-18"]
EVENTS += ["2011-11-24", "2012-07-26", "2013-05-22", "2015-01-22"]
KEY = ["GR", "IT", "DE", "UK", "US"]


def show(name, label, caption, alt, ylabel, tab="", **layout):
    both = {"Magnitude restrictions, with 68% band": ours[name], "Generalized": generalized[name]}
    figure = sp.plots.band_panels(both, ylabel=ylabel, **layout)
    page.figure(figure, label, caption, alt=alt, tab=tab)


show(
    "impact",
    "Figure 3",
    "The impact of a shock that moves its own market by one. Each column is a source, and each row a receiver. "
    "Only the generalized impacts can leave the range from \N{MINUS SIGN}1 to 1, and in the crisis they do.",
    "A five by five grid of impacts over time. Those of Greece and Italy on Germany fall to zero or below in the crisis.",
    "Impact of a unit shock",
    sources=KEY,
    receivers=KEY,
    events=EVENTS,
    sharey="row",
)
covers_zero = 100 * ((ours["impact"]["lower"] < 0) & (ours["impact"]["upper"] > 0)).mean()
overseas = {f"{j} on {i}, % of windows": covers_zero[i, j] for j in KEY[:2] for i in KEY[3:]}
page.judge("mr-impact-overseas", overseas, holds=min(overseas.values()) >= 90)
positive = 100 * (ours["impact"]["lower"] > 0).mean()
core = {f"{j} on {i}": positive[i, j] for j in KEY[2:] for i in KEY[2:] if i != j}
page.judge("mr-impact-core", core, holds=min(core.values()) > 50)
periphery = {f"{j} on {i}": covers_zero[i, j] for j in KEY[3:] for i in KEY[:2]}
page.judge("mr-impact-periphery", periphery, holds=min(periphery.values()) > 50)
change = mid["impact"]["2010":"2012"].mean() - mid["impact"][:"2009-09"].mean()
fading = {f"{j} on {i}": change[i, j] for j in KEY[:2] for i in KEY[:3] if i != j}
page.judge("mr-impact-fades", fading, holds=max(fading.values()) < 0)
safety = mid["impact"].loc["2012", ("DE", "IT")].mean()
page.judge("mr-impact-safety", safety, holds=safety < 0)

# %% [markdown]
# The flight to safety is plain: in 2012, a rise of 100 basis points in Italy lowers the German yield by {eval}`f"{-100 * safety:.0f}"` on the same day. Our bands show the same for the UK and the US, and positive impacts on them before the crisis. The paper finds no significant impact on those two. Unlike the paper, we also often see UK and US shocks move Greece and Italy, and seldom see a clear impact of the UK on the US.
#
# The next figures take two windows, both unstable, and follow the shocks for 20 days.

# %% tags=["hide-input"]
for name, label, span in [
    ("greek crisis", "Figure 4", "19 October 2009 to 23 July 2010"),
    ("break-up", "Figure 5", "2 May 2011 to 3 February 2012"),
]:
    show(
        name,
        label,
        f"Responses to a unit shock, estimated from {span}. Each panel has its own scale.",
        f"A five by five grid of impulse responses over 20 days, estimated from {span}.",
        "Response to a unit shock",
        tab=f"{label}: {'Greek crisis' if name == 'greek crisis' else 'fear of a break-up'}",
        xlabel="Days after the shock",
        sources=KEY,
        receivers=KEY,
        sharey=False,
    )

# %% tags=["hide-input"]
from_greece = mid["greek crisis"].xs("GR", axis=1, level="source").mean()
signs = from_greece[STRESSED[1:] + KEY[2:]]
page.judge("mr-greek-signs", signs, holds=(signs[:4] > 0).all() and (signs[4:] < 0).all())
italy_on_greece = {
    "magnitude": mid["greek crisis"]["GR", "IT"].mean(),
    "generalized": mid_generalized["greek crisis"]["GR", "IT"].mean(),
}
page.judge(
    "mr-italy-on-greece",
    italy_on_greece,
    holds=italy_on_greece["magnitude"] < 0 < italy_on_greece["generalized"],
)
implied = 100 * mid_generalized["greek crisis"].xs("IT", axis=1, level="source").loc[0]
for country in ("GR", "PT", "IE"):
    page.judge(f"mr-generalized-{country.lower()}", implied[country])
from_italy = 100 * mid["break-up"].xs("IT", axis=1, level="source")
page.judge("mr-italy-spain", from_italy.loc[0, "ES"])
page.judge("mr-italy-greece", from_italy.loc[20, "GR"])
page.judge("mr-italy-portugal", from_italy.loc[20, "PT"])
page.judge("mr-italy-havens", from_italy.loc[0, KEY[2:]].mean())
clear = {k: 100 * (ours[k]["lower", "DE", "US"] > 0).mean() for k in ("greek crisis", "break-up")}
page.judge("mr-us-on-germany", clear, holds=clear["greek crisis"] > max(50, clear["break-up"]))

# %% [markdown]
# The contrast that the paper stresses is here too. By the generalized responses, 100 basis points in Italy move Greece by {eval}`f"{implied['GR']:.0f}"` during the *Greek* crisis. That number is a regression slope of a volatile yield on a calm one, and no effect of Italy. Greek shocks are huge, but each basis point does little abroad, so the signs in that claim are fragile. The seven responses lie between {eval}`f"{signs.min():.2f}"` and {eval}`f"{signs.max():.2f}"`.
#
# In the second window, Italy's impact on Spain is {eval}`f"{from_italy.loc[0, 'ES']:.0f}"` basis points, with a band from {eval}`f"{100 * ours['break-up']['lower', 'ES', 'IT'][0]:.0f}"` to {eval}`f"{100 * ours['break-up']['upper', 'ES', 'IT'][0]:.0f}"`, against the paper's 55. Its effects on Greece and Portugal after 20 days are well below the published ones. And the US moves Germany more clearly in this window than in the first, the reverse of the paper's finding.

# %% tags=["hide-input"]
show(
    "sizes",
    "Figure 6",
    "The standard deviation of each country's shock. The stressed countries' shocks soar from 2010. Each panel has its own scale.",
    "Twelve panels of shock sizes over time. The Greek shock peaks in 2012, far above all others.",
    "Basis points a day",
    sources=YIELDS,
    events=EVENTS,
    sharey=False,
)
peaks = mid["sizes"][YIELDS].max().nlargest(5)
page.judge("mr-shock-ranking", peaks, holds=list(peaks.index) == ["GR", "PT", "IE", "IT", "ES"])
calm, stressed = mid["sizes"][OTHERS].max().max(), mid["sizes"][STRESSED].max().min()
page.judge("mr-shocks-calm", {"others": calm, "stressed": stressed}, holds=calm < stressed)

# %% [markdown]
# The paper also reports that generalized shocks are always the larger. That needs no test. A generalized shock is the whole error of a series, $\sqrt{\Sigma_{jj}}$, and a structural shock is one part of it.
#
# ## Total connectedness
#
# Figure 7 averages what all 15 series receive. Figure 8 uses the paper's equation (2.10): it adds up the shares that yields receive from other yields, without rescaling them.


# %% tags=["hide-input"]
def draw_paths(ax, paths, ylabel):
    """Medians by name, shaded where they come with a band."""
    for (name, path), color in zip(paths.items(), sp.plots.COLORS, strict=False):
        if isinstance(path, pd.Series):
            ax.plot(path, color=color, ls="--", label=name)
        else:
            ax.plot(path["median"], color=color, label=name)
            ax.fill_between(path.index, path["lower"], path["upper"], color=color, alpha=0.2, lw=0)
    sp.plots.mark_events(ax, EVENTS)
    ax.set_ylabel(ylabel)
    ax.legend()


for name, label, what in [
    (
        "all",
        "Figure 7",
        "all 15 series. Both indices fall from 2008 to 2012, and partly recover",
    ),
    (
        "yields",
        "Figure 8",
        "the 12 yields, leaving out what the short rates' shocks explain. It drifts down from 2008",
    ),
]:
    figure, ax = plt.subplots(figsize=(8, 3.2))
    paths = {"Magnitude restrictions": ours[name], "Generalized": mid_generalized[name]}
    draw_paths(ax, paths, "Total connectedness (%)")
    page.figure(
        figure,
        label,
        f"Connectedness among {what}.",
        alt="Two indices that fall from 2008 to a trough in the debt crisis, and then recover.",
    )

# %% tags=["hide-input"]
everything, yields = mid["all"], mid["yields"]
page.judge("mr-total-before", everything[:"2008-09-14"].mean())
page.judge("mr-total-trough", everything.idxmin())
page.judge("mr-total-2015", everything["2015"].mean())
gap = (everything - mid_generalized["all"]).abs().mean()
page.judge("mr-total-similar", {"mean gap": gap}, holds=gap <= 5)
early = yields[:"2009-09"].mean()
page.judge("mr-yields-before", early, holds=60 <= early <= 78)
page.judge("mr-yields-generalized", mid_generalized["yields"][:"2009-09"].mean())
onset = yields.reindex([pd.Timestamp("2009-10-15")], method="nearest").item()
depth = yields["2012-01":"2012-06"].mean()
crisis_fall = onset - depth
page.judge("mr-yields-2009", onset)
page.judge("mr-yields-2012", depth)
by_year = {year: yields[year].mean() for year in ("2008", "2012", "2014")}
page.judge("mr-yields-fall", by_year, holds=by_year["2012"] < by_year["2008"])
recovery = {"before": yields[:"2007-07"].mean(), "2014": by_year["2014"]}
page.judge("mr-yields-recover", recovery, holds=abs(recovery["2014"] - recovery["before"]) <= 5)

# %% [markdown]
# Figure 7 matches the paper in level, in timing and in the closeness of the two methods. Figure 8 falls too, but mostly before the debt crisis begins and much less during it, and it does not climb back by 2014. Before 2009 the gap between the two methods is smaller than in the paper. The paper puts that gap down to policy shocks, which our interbank rates measure poorly.
#
# Next we split the countries into the five stressed ones and the seven others.

# %% tags=["hide-input"]
show(
    "groups",
    "Figure 9",
    "The share of a member's variance that comes from a group, leaving out the member's own shock. What the stressed countries receive from the others falls most.",
    "Four panels. What the other countries send to the stressed ones halves after 2008.",
    "Share of variance (%)",
    events=EVENTS,
)
shift = mid["groups"].loc["2012"].mean() - mid["groups"].loc["2008"].mean()
falls = {
    "others to stressed": shift["Stressed", "Others"],
    "within stressed": shift["Stressed", "Stressed"],
    "within others": shift["Others", "Others"],
}
page.judge("mr-groups", falls, holds=max(falls.values()) < 0)
american = mid["pairs"].xs("US", axis=1, level="source")[STRESSED].mean(axis=1)

# %% [markdown]
# The largest change is the one that the paper stresses: what the stressed countries receive from the others moves by {eval}`falls["others to stressed"]` points. Much of that is the fading of one sender, the United States, whose share goes from {eval}`f"{american['2008'].mean():.0f}"`% to {eval}`f"{american['2012'].mean():.0f}"`%. Connectedness among the stressed countries hardly changes between these years.
#
# ## Shocks or linkages?
#
# Hold the sizes of the yields' shocks as they were in the first window, and what still changes is due to linkages. Hold the linkages, and what changes is due to shocks. Figures 11 and 12 hold only one group's shocks, or only the responses to that group's shocks.


# %%
def contribution(bands, fixed, group=YIELDS):
    """Connectedness among yields with something held fixed, and its change since the first window."""
    held = bands.counterfactual(fixed, horizon=12, group=group).within(YIELDS, normalised=False)
    totals = to_others(held.draws).mean(axis=-1)
    change = quantiles((totals - totals[:1]).T, 68).T
    return held.band(), pd.DataFrame(change, held.dates, held.band().columns)


experiments = {"Figure 10": YIELDS, "Figure 11": STRESSED, "Figure 12": OTHERS}
held = {
    (label, fixed): contribution(bands, fixed, group)
    for label, group in experiments.items()
    for fixed in ("shocks", "linkages")
}

# %% tags=["hide-input"]
whose = {
    "Figure 10": "12 countries",
    "Figure 11": "stressed countries",
    "Figure 12": "other countries",
}
effects = {}
for label in experiments:
    levels = {f"Fixed {fixed}": held[label, fixed][0] for fixed in ("shocks", "linkages")}
    changes = {"linkages": held[label, "shocks"][1], "shocks": held[label, "linkages"][1]}
    effects[label] = {name: band["median"] for name, band in changes.items()}
    moved = " and ".join(
        f"{k} move it by {v['2012'].mean():+.0f}" for k, v in effects[label].items()
    )
    figure, (top, bottom) = plt.subplots(2, figsize=(8, 5.4), sharex=True)
    draw_paths(top, {"Actual": ours["yields"]} | levels, "Total connectedness (%)")
    bottom.axhline(0, color="grey", lw=0.6)
    paths = {"Actual": yields - yields.iloc[0]} | {f"Due to {k}": v for k, v in changes.items()}
    draw_paths(bottom, paths, "Change (points)")
    page.figure(
        figure,
        label,
        f"Connectedness among yields with the shocks or the linkages of the {whose[label]} held as in the first window. In 2012, {moved.replace('-', '−')} points.",
        alt="Actual and counterfactual indices above, and the contributions of shocks and linkages below.",
        tab=f"{label}: {whose[label]}",
    )

# %% tags=["hide-input"]
in_2012 = pd.DataFrame(
    {
        label: {k: path["2012"].mean() for k, path in parts.items()}
        for label, parts in effects.items()
    }
)
overall = in_2012["Figure 10"]
page.judge("mr-shocks-peak", effects["Figure 10"]["shocks"].max())
page.judge("mr-linkages-trough", effects["Figure 10"]["linkages"].min())
page.judge("mr-fragmentation", overall, holds=0 < overall["shocks"] < -overall["linkages"])
stressed_shocks = in_2012.loc["shocks", "Figure 11"]
page.judge("mr-stressed-shocks", stressed_shocks, holds=stressed_shocks > 0)
links = in_2012.loc["linkages"].iloc[1:].set_axis(["stressed", "others"])
page.judge("mr-both-fragment", links, holds=links["others"] < links["stressed"] < 0)
rates_too = {
    cause: contribution(bands, fixed, RATES + YIELDS)[1]["median"]
    for cause, fixed in {"linkages": "shocks", "shocks": "linkages"}.items()
}
isolated = {key: (yields - band["median"])["2012"].mean() for key, (band, _) in held.items()}

# %% [markdown]
# In 2012 linkages take {eval}`f"{-overall['linkages']:.0f}"` points off the index, and shocks add {eval}`f"{overall['shocks']:.0f}"`. That is the paper's fragmentation. Shocks cannot add the paper's 25 points here, because our first window already stands at {eval}`f"{yields.iloc[0]:.0f}"`.
#
# Two choices lie behind these verdicts, and both matter.
#
# - **What is held.** We hold the yields' shocks, as the note to the paper's Figure 10 says. Its section 4.2 can be read as holding the short rates' too. Our dollar and sterling rates barely move in 2012, so shocks of their 2005 size would swamp everything, and the trough would be {eval}`f"{rates_too['linkages'].min():.0f}"`. Likewise we hold the responses to the yields' shocks only. With those to the short rates held too, the peak due to shocks is {eval}`rates_too["shocks"].max()`, against our {eval}`effects["Figure 10"]["shocks"].max()`.
# - **What a group contributes.** We use the paper's one formula, the counterfactual less the first window. With one group held, that lets everything else move as well. The actual index less the counterfactual isolates the group, and tells another story. By that measure the stressed countries' linkages account for {eval}`f"{isolated['Figure 11', 'linkages']:.0f}"` points in 2012 and the others' for {eval}`f"{isolated['Figure 12', 'linkages']:.0f}"`, while the stressed countries' shocks account for {eval}`f"{isolated['Figure 11', 'shocks']:.0f}"`.
#
# ## What explains fragmentation?
#
# The paper regresses the change of each of the 132 cross shares, from 2008 to 2012, on how far apart the two countries are and how exposed one is to the other. We divide each share by the receiver's whole foreign share, which is our reading of its footnote 11. Every regression has a dummy for each source.
#
# - **GDP gap:** the squared difference in real growth over those years, in percent, divided by 100 (IMF).
# - **Debt gap:** the squared difference in the change of debt over GDP, as a fraction (IMF).
# - **Distance:** thousands of kilometres between the largest cities (CEPII).
# - **Exposure:** the change in the percent of the receiver's exports that go to the source (CEPII).
#
# OLS has classical standard errors, and White's allow for unequal variances. WLS weights each pair by the inverse of its variance over the draws. The paper does not give its units, so we compare t statistics. Its rows for portfolio holdings and bank claims, and with them all of panel B, need data that we lack.


# %% tags=["hide-input"]
def pair_changes(result):
    """The change of each foreign share from 2008 to 2012, and the inverse of its variance."""
    result = result.within(YIELDS, normalised=False)
    rescaled = {}
    for year in ("2008", "2012"):
        shares = result.during(year, year).draws
        own = np.diagonal(shares, axis1=-2, axis2=-1)[..., None]
        rescaled[year] = (100 * shares / (100 - own)).mean(axis=0)
    change = (rescaled["2012"] - rescaled["2008"]).reshape(-1, len(YIELDS) ** 2)
    pairs = pd.MultiIndex.from_product([YIELDS] * 2, names=["receiver", "source"])
    table = pd.DataFrame(
        {"change": np.median(change, axis=0), "weight": 1 / change.var(axis=0)}, pairs
    )
    return table.reset_index().query("receiver != source")


def with_covariates(pairs):
    def lookup(table):
        return [table.at[i, j] for i, j in zip(pairs["receiver"], pairs["source"], strict=True)]

    def squared_gap(change):
        return (pairs["receiver"].map(change) - pairs["source"].map(change)) ** 2

    gdp, debt = np.log(sp.datasets.load_weo("real_gdp")), sp.datasets.load_weo("debt") / 100
    exports = sp.datasets.load_export_shares()
    pairs = pairs.assign(
        gdp=100 * squared_gap(gdp.loc[2012] - gdp.loc[2008]),
        debt=squared_gap(debt.loc[2012] - debt.loc[2008]),
        distance=lookup(sp.datasets.load_distance() / 1000),
        capitals=lookup(sp.datasets.load_distance("capitals") / 1000),
        weighted=lookup(sp.datasets.load_distance("weighted") / 1000),
        A_exports=lookup(exports.loc[2012] - exports.loc[2008]),
    )
    for kind in ("assets", "equity", "bonds", "bank_claims"):
        columns = kind + "_" + pairs["receiver"] + "_" + pairs["source"]
        if any(page.has([name]) for name in columns):
            yearly = page.supplied.groupby(page.supplied.index.year).mean().reindex(columns=columns)
            if not {2008, 2012} <= set(yearly.dropna(how="all").index):
                raise sp.DataError(f"The columns {kind}_... need values in 2008 and in 2012.")
            pairs[f"A_{kind}"] = (yearly.loc[2012] - yearly.loc[2008]).to_numpy()
            if kind in ("assets", "bank_claims"):
                pairs[f"B_{kind}"] = yearly.loc[2008].to_numpy()
    return pairs


ESTIMATORS = {"OLS": {}, "White": {"robust": True}, "WLS": {"weights": "weight"}}
TERMS = ["gdp", "debt", "distance", "exposure"]
HEADINGS = {"gdp": "GDP gap", "debt": "Debt gap", "distance": "Distance", "exposure": "Exposure"}


def second_stage(pairs):
    """The paper's table for each exposure at hand, and the t statistics of its cells."""
    full, alone = {}, {}
    for column in pairs.filter(regex="^[AB]_"):
        rows = pairs.assign(exposure=pairs[column])
        for estimator, options in ESTIMATORS.items():
            key = (*column.split("_", 1), estimator)
            full[key] = regress(rows, "change", TERMS, effects=["source"], **options)
            alone[key] = regress(rows, "change", ["exposure"], effects=["source"], **options)
    table = regression_table(full).rename(columns=HEADINGS)
    table["Exposure alone"] = regression_table(alone)["exposure"]
    blocks = table.groupby(level=[0, 1], sort=False)
    table = pd.concat({label: block.droplevel([0, 1]).T for label, block in blocks})
    t = pd.DataFrame({key: found.t_values for key, found in full.items()}).T
    t["exposure_alone"] = [found.t_values["exposure"] for found in alone.values()]
    return table, t


pairs = {
    3: with_covariates(pair_changes(bands.counterfactual("shocks", horizon=12, group=YIELDS))),
    4: with_covariates(pair_changes(bands.spillovers(horizon=12))),
}
t_values = {}
for number, outcome in {3: "linkages (shares with the shocks held fixed)", 4: "shares"}.items():
    table, t = second_stage(pairs[number])
    claims = [f"mr-{name}-{number}" for name in ("table", "portfolios", "banks")]
    printed = pd.concat(page.published(claim) for claim in claims).unstack()
    for tab, shown, theirs, caption in [
        (
            f"Table {number}",
            table,
            None,
            f"The change in {outcome} from 2008 to 2012, in points. Absolute t statistics are in brackets, "
            "and stars mark the 10%, 5% and 1% levels. Panel A takes the change in exposure, and panel B, "
            "if you supply its data, the level of 2008.",
        ),
        (
            f"Table {number} beside the paper",
            t,
            printed,
            "Our t statistics, and the published ones in brackets.",
        ),
    ]:
        names = HEADINGS | {"exposure_alone": "Exposure alone"}
        theirs = None if theirs is None else theirs.rename(columns=names)
        page.table(
            shown.rename(columns=names),
            f"Table {number}",
            caption,
            decimals=2,
            published=theirs,
            tab=tab,
        )
    t_values[number] = t

# %% tags=["hide-input"]
for number, t in t_values.items():
    exports = t.xs("exports", level=1).loc["A"]
    page.judge(f"mr-table-{number}", t)
    page.judge(f"mr-growth-{number}", exports["gdp"], holds=(exports["gdp"] < -1.96).all())
    if number == 3:
        debt = exports.loc[["OLS", "White"], "debt"]
        page.judge("mr-debt-3", debt, holds=(debt < -1.645).all())
    strongest = exports[["distance", "exposure"]].abs().max()
    page.judge(f"mr-trade-{number}", strongest.add_prefix("|t|, "), holds=strongest.max() < 1.645)
    for name, kinds in {
        "portfolios": {"assets", "equity", "bonds"},
        "banks": {"bank_claims"},
    }.items():
        if kinds <= set(t.index.unique(1)):
            page.judge(f"mr-{name}-{number}", t)

finance = pd.concat(t_values.values())["exposure"].abs().groupby(level=1).max().drop("exports")
if len(finance) == 4:
    page.judge("mr-finance", finance.add_prefix("|t|, "), holds=finance.max() < 1.96)
distances = {
    f"t, {kind}, Table {number}": regress(
        rows, "change", ["gdp", "debt", kind, "A_exports"], effects=["source"], robust=True
    ).t_values[kind]
    for number, rows in pairs.items()
    for kind in ("capitals", "weighted")
}
page.judge("mr-distances", distances, holds=max(map(abs, distances.values())) < 1.645)

# %% [markdown]
# Diverging growth goes with weaker linkages in Table 3, as published, but not with lower shares in Table 4. Diverging debt shows nothing in either, and neither do exports. Distance, which the paper finds irrelevant, matters in Table 3, however it is measured.
#
# Our $R^2$ is far above the published 0.2 to 0.3, because most of our changes belong to a source, whoever receives. The paper's words make its country $i$ the source, while its equation (2.6) makes $i$ the receiver. So we try dummies for receivers too, and leave out each of the two most unusual countries.

# %% tags=["hide-input"]
checks = {}
for number, rows in pairs.items():
    for name, sample, dummies in [
        ("By source, as above", rows, "source"),
        ("By receiver", rows, "receiver"),
        ("By source, no Greece", rows.query("receiver != 'GR' and source != 'GR'"), "source"),
        ("By source, no US", rows.query("receiver != 'US' and source != 'US'"), "source"),
    ]:
        sample = sample.rename(columns={"A_exports": "exposure"})
        found = regress(sample, "change", TERMS, effects=[dummies], robust=True)
        checks[f"Table {number}", name] = {**found.t_values, "R²": found.r_squared}
checks = pd.DataFrame(checks).T.rename(columns=HEADINGS)
page.table(checks, "Diagnosis", "White t statistics, by the dummies and the sample.", decimals=2)

# %% [markdown]
# The t statistics swing widely from row to row. Without the United States, growth loses its significance in Table 3, and distance changes its sign. With 12 countries, these regressions rest on a few of them, and the 132 pairs are far from independent. They are weak evidence for the paper's explanation, and weak evidence against it.
#
# ## Who sent the shocks?

# %% tags=["hide-input"]
show(
    "sent",
    "Figure 13",
    "The mean share that each country's shock explains of another yield's variance. The United States sends the most until 2009. Each panel has its own scale.",
    "Twelve panels of connectedness to others. The United States sends most before 2009.",
    "Mean share sent (%)",
    sharey=False,
    events=EVENTS,
)
sent, sent_generalized = mid["sent"], mid_generalized["sent"]
page.judge("mr-from-greece", sent.loc["2010", "GR"].max())
page.judge("mr-greece-doubles", sent.loc["2010", "GR"].max() / sent.loc["2009", "GR"].mean())
page.judge("mr-from-ireland", sent.loc["2010-10-18":"2011-10-18", "IE"].max())
page.judge("mr-from-italy", sent.loc["2012-01":"2012-06", "IT"].mean())
rivals = sent.loc["2011":"2012", ["IT", "ES"]].mean()
page.judge("mr-italy-not-spain", rivals, holds=rivals["IT"] > rivals["ES"])


def rise(country, start, end):
    """The change in what a country sends, between the windows nearest two dates."""
    return sent[country].reindex(pd.to_datetime([start, end]), method="nearest").diff().iloc[1]


easing = {
    "UK purchases": rise("UK", "2009-04-15", "2009-12-31"),
    "US purchases": rise("US", "2009-04-15", "2010-12-31"),
    "tapering": rise("US", "2013-05-22", "2014-01-15"),
}
page.judge("mr-easing", easing, holds=min(easing.values()) > 0)
drift = (sent_generalized.loc["2010"].mean() - sent_generalized.loc["2008"].mean())[["GR", "IE"]]
page.judge("mr-generalized-falls", drift, holds=(drift < 0).all())

# %% [markdown]
# The published levels for Greece, Ireland and Italy are all met, although 5 points is a wide limit for shares of this size. The ranking of Italy above Spain is not. And Greece's peak of 2010 does not stand out as it does in the paper: we find another in late 2008. The US sends more after tapering, as published, but not after its asset purchases.
#
# The last four figures follow one source each.

# %% tags=["hide-input"]
cases = {"US": "US", "GR": "Greek", "IT": "Italian", "ES": "Spanish"}
for number, (source, adjective) in enumerate(cases.items(), start=14):
    abroad = mid["pairs"].xs(source, axis=1, level="source")[YIELDS].drop(columns=source)
    date, receiver = abroad.stack().idxmax()
    show(
        "pairs",
        f"Figure {number}",
        f"The share of each yield's variance that is due to {adjective} shocks. Abroad it peaks at {abroad.loc[date, receiver]:.0f}%, for {receiver} in {date:%B %Y}.",
        f"Twelve panels with the shares of {adjective} shocks over time.",
        "Share of variance (%)",
        tab=f"Figure {number}: {adjective} shocks",
        sources=[source],
        events=EVENTS,
    )

# %% tags=["hide-input"]
by_source = {j: mid["pairs"].xs(j, axis=1, level="source") for j in cases}
most = by_source["US"].drop(columns="US").mean().nlargest(2)
page.judge("mr-from-us", most, holds=set(most.index) == {"UK", "DE"})
greek = pd.DataFrame({year: by_source["GR"].loc[year].max() for year in ("2010", "2013")})
printed = pd.DataFrame({year: page.published(f"mr-greece-{year}") for year in greek})
page.table(
    greek.loc[["GR", "PT", "IE", "IT", "ES", "UK", "US"]].T,
    "Figure 15 in numbers",
    "Peak shares of Greek shocks in percent, with the paper's in brackets.",
    decimals=0,
    published=printed.T,
)
for year in greek:
    page.judge(f"mr-greece-{year}", greek[year])
order = greek["2010"].drop("GR").nlargest(4)
page.judge("mr-greece-ranking", order, holds=list(order.index) == ["PT", "IE", "IT", "ES"])
italy_to_spain = by_source["IT"].loc["2011":"2012", "ES"].max()
spain_to_italy = by_source["ES"].loc["2011":"2012", "IT"].max()
page.judge("mr-italy-to-spain", italy_to_spain)
italian, spanish = (by_source[j].loc["2011":"2012"] for j in ("IT", "ES"))
page.judge("mr-italy-to-core", italian[["DE", "NL", "AT", "UK", "US"]].max().mean())
lead = (italian - spanish)[["BE", "DE", "NL", "UK", "US"]].mean()
page.judge("mr-italy-reach", lead, holds=(lead > 0).all())
page.judge("mr-spain-to-italy", spain_to_italy, holds=spain_to_italy < 10)

# %% [markdown]
# Greece's role in 2010 comes through, with Portugal and Ireland hit hardest. Its reach into the other stressed countries in 2013 is well below the published one. The peak of Spain's share in Italy is {eval}`f"{spain_to_italy:.0f}"`%, where the paper has less than 10.
#
# Is that the fault of our quotes? We have two other sources for the euro-area yields.

# %% tags=["hide-input"]
EURO, vendors = [name for name in YIELDS if name not in ("UK", "US")], {}
for name, source in {"Our panel": None, "Second vendor": "cg2021", "Eurostat": "eurostat"}.items():
    quotes = y if source is None else y.assign(**sp.datasets.load_yields(source)[EURO])
    rolled = sp.RollingVAR(quotes["2010-03-29":"2012"], lags, 200, step=10, exog=controls).fit()
    result = rolled.spillovers(12, sp.Magnitude(leading=RATES, draws=200))
    result = result.within(YIELDS, normalised=False).during("2011", "2012").mean()
    vendors[name] = {
        "Italy sends": result.to_others["IT"] / 11,
        "Spain sends": result.to_others["ES"] / 11,
        "Italy to Spain": result.table.loc["ES", "IT"],
        "Spain to Italy": result.table.loc["IT", "ES"],
        "Index among yields": result.total,
    }
vendors = pd.DataFrame(vendors)
twins = 100 * y[["IT", "ES"]].diff().loc["2011":"2012"]
page.table(
    vendors,
    "Diagnosis",
    "Mean shares in 2011 and 2012, in percent, by the source of the euro-area yields (uniform sampler, no bootstrap).",
)

# %% [markdown]
# None of them puts Italy ahead. The lesson explains why the question is hard. In those years the two yields' daily changes had a correlation of {eval}`f"{twins['IT'].corr(twins['ES']):.2f}"`, and standard deviations of {eval}`twins["IT"].std()` and {eval}`twins["ES"].std()` basis points. For such a pair the restriction says almost nothing about direction. A small difference in the measured variances can tip the medians either way.
#
# ## Appendix B: which method is more accurate?
#
# Start with two markets whose linkages both equal $b$, and whose shocks have sizes $x$ and 1. The generalized impact of the first on the second is $\Sigma_{12} / \Sigma_{11} = b(1 + x^2) / (b^2 + x^2)$. The paper draws surfaces over $b$ and $x$, and we show three slices.

# %% tags=["hide-input"]
true_b, ratios, two = np.linspace(-0.95, 0.95, 77), [0.1, 0.3, 1.0], pd.RangeIndex(2)
grid = np.array([[[[x, b], [b * x, 1]] for b in true_b] for x in ratios])
covariances = grid @ grid.mT
estimates = {
    "Generalized": unit_diagonal(sp.Generalized().impact(covariances, two))[..., 1, 0],
    "Magnitude restrictions": np.median(
        unit_diagonal(
            sp.Magnitude("paper").impact(np.broadcast_to(covariances, (1000, *grid.shape)), two)
        )[..., 1, 0],
        axis=0,
    ),
}
for label, ylabel, caption in [
    (
        "Figure B.1",
        "Estimated impact",
        "The estimated impact of the calm market on the volatile one. The restriction allows the grey range, and the dotted line is the truth.",
    ),
    (
        "Figure B.2",
        "Absolute error",
        "The absolute error of those estimates. The generalized one grows as the shocks become more unequal.",
    ),
]:
    figure, axes = plt.subplots(1, 3, figsize=(8, 2.9), sharey=True)
    for k, (ax, x) in enumerate(zip(axes, ratios, strict=True)):
        for name in ("Magnitude restrictions", "Generalized"):
            values = estimates[name][k]
            values = values if label == "Figure B.1" else abs(values - true_b)
            ax.plot(true_b, values, "--" if name == "Generalized" else "-", label=name)
        if label == "Figure B.1":
            ax.axhspan(-1, 1, color="grey", alpha=0.15, lw=0)
            ax.plot(true_b, true_b, ":", color="black")
        ax.set(title=f"$x = {x:g}$", xlabel="True impact $b$")
    axes[0].set_ylabel(ylabel)
    axes[2].legend(loc="upper left")
    page.figure(
        figure,
        label,
        caption,
        alt="Three panels. The generalized estimate is far off when the shocks differ in size.",
        tab=label,
    )
worst = estimates["Generalized"][0][abs(true_b) < 0.2].max()
page.judge("mr-generalized-error", worst, holds=worst >= 4)

# %% [markdown]
# The generalized estimate reaches {eval}`worst` where the truth is below 0.2. The median under magnitude restrictions is right up to sampling noise, but this example flatters it: with equal linkages, the truth sits at the centre of the set.
#
# The paper's simulation is a harder test. Each model has four markets. A linkage is the sum of a common part, a part for its source and a part of its own, and the shocks' sizes lie between 0.05 and 0.45. We fill the gaps in the design as follows.
#
# - The common part is uniform between 0 and 0.49.
# - The paper does not print its lag matrix. In its equation (B.2) we take $A_1 = 0.25 I$, which keeps every model stable.
# - A sample has 200 rows, and each model gets one random Cholesky order.
# - Connectedness to others is divided by $N - 1$, as in the paper's equation (2.7).


# %%
def statistics(coefs, impact):
    """Responses, connectedness to others and in total, as fractions, at the horizons 1 to 10."""
    responses = moving_average(coefs, 10, impact)
    sent = to_others(normalise(np.cumsum(responses**2, axis=-3))) / 100
    return {"responses": responses, "to others": sent / 3, "total": sent.mean(axis=-1)}


def one_model(task):
    """For each method and statistic: the 95% band with its median, and the truth."""
    number, spillovers, draws = task
    rng, names = task_rng(0, number, spillovers), pd.RangeIndex(4)
    links = rng.uniform(0, 0.49) + rng.uniform(-0.35, 0.35, 4) + rng.uniform(-0.15, 0.15, (4, 4))
    links = np.where(np.eye(4), 1, spillovers * links)
    impact, lag = links * rng.uniform(0.05, 0.45, 4), 0.25 * links[None]
    sample = var_paths(lag, rng.standard_normal((300, 4)) @ impact.T)[-200:]
    coefs, sigma = resample(Window(sample, 1), draws, rng, Resampling(unstable_draws="keep"))
    methods = {
        "magnitude": sp.Magnitude("paper"),
        "generalized": sp.Generalized(),
        "random order": sp.Cholesky(list(rng.permutation(4))),
    }
    truth = statistics(lag, impact)
    return {
        (statistic, method): np.stack([*quantiles(values, 95), truth[statistic]])
        for method, rule in methods.items()
        for statistic, values in statistics(coefs, rule.impact(sigma, names, rng)).items()
    }


models, model_draws = page.size(quick=(100, 100), paper=(1000, 1000))
simulated = {}
for number, spillovers in {"B.1": 1, "B.2": 0}.items():
    tasks = [(m, spillovers, model_draws) for m in range(models)]
    runs = list(run_tasks(one_model, tasks, jobs=page.jobs, label="Simulating"))
    simulated[number] = {key: np.stack([run[key] for run in runs], axis=1) for key in runs[0]}

# %% tags=["hide-input"]
errors = {}
for number, results in simulated.items():
    errors[number] = pd.Series(
        {
            (*key, span): np.sqrt(np.mean((median - truth)[:, :steps] ** 2))
            for key, (_, median, _, truth) in results.items()
            for span, steps in {"1": 1, "1-10": 10}.items()
        }
    )
    claim = f"mr-table-b{number[-1]}"
    page.table(
        errors[number].unstack([1, 2]),
        f"Table {number}",
        f"Root mean squared errors over {models:,} models{' without spillovers' * (number == 'B.2')}, "
        "by method and horizon. Published values are in brackets.",
        decimals=3,
        published=page.published(claim).unstack([1, 2]).map("{:.2f}".format),
    )
    page.judge(claim, errors[number])

METHODS = ["magnitude", "random order", "generalized"]
ranked = errors["B.1"].unstack(1)[METHODS]
undivided = [f"{3 * error:.2f}" for error in ranked.loc["to others", "1"]]
for statistic in ("responses", "to others", "total"):
    table = ranked.loc[statistic]
    holds = (table.idxmin(axis=1) == "magnitude").all()
    if statistic == "responses":
        holds &= (table["random order"] < table["generalized"]).all()
    page.judge(f"mr-rank-{statistic.replace(' ', '-')}", table.loc["1"], holds=holds)
without = errors["B.2"].unstack(1)[METHODS].drop("responses")
page.judge(
    "mr-rank-none", without.loc["total", "1"], holds=(without.idxmax(axis=1) == "magnitude").all()
)

# %% [markdown]
# The ranking for responses holds in full. For connectedness to others the winner is the same, but a random order comes last, where the paper has it second on impact. For the total, a random Cholesky order does best. Magnitude restrictions overstate a low index, as Table B.2 shows in the paper and here: with no spillovers at all, their total is off by {eval}`f"{100 * errors['B.2']['total', 'magnitude', '1']:.0f}"` points.
#
# The cells themselves differ, and the open design explains some of that. The errors of responses over ten steps depend on the lag matrix, and ours forgets quickly. The published Table B.1 may also not divide by $N - 1$. Undivided, our errors for connectedness to others at horizon 1 are {eval}`undivided` for magnitude restrictions, a random order and generalized responses, against its 0.23, 0.39 and 0.42. That fits two of the three, but Table B.2 fits the divided measure, so neither reading explains both tables.

# %% tags=["hide-input"]
inside = {}
for number, (statistic, method) in enumerate(
    [(s, m) for s in ("to others", "total") for m in ("magnitude", "generalized")], start=3
):
    lower, median, upper, truth = 100 * simulated["B.1"][statistic, method][:, :, 0].reshape(
        4, models, -1
    )
    inside[statistic, method] = 100 * ((lower <= truth) & (truth <= upper)).mean()
    count = truth.shape[1]
    figure, axes = plt.subplots(1, count, figsize=(8, 2.8), sharey=True, squeeze=False)
    for k, ax in enumerate(axes[0]):
        first = np.arange(1, 11)
        ax.fill_between(first, lower[:10, k], upper[:10, k], alpha=0.25, lw=0)
        ax.plot(first, median[:10, k], label="Median and 95% band")
        ax.plot(first, truth[:10, k], "o", color="black", ms=3.5, label="Truth")
        ax.set(xlabel="Model", xticks=[1, 4, 7, 10], title=f"From market {k + 1}" * (count > 1))
    axes[0, 0].set_ylabel(f"{statistic.capitalize()} (%)")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    page.figure(
        figure,
        f"Figure B.{number}",
        f"The {method} estimates at horizon 1 in the first ten models. Over all the models, "
        f"the band holds the truth {inside[statistic, method]:.0f}% of the time.",
        alt=f"True connectedness in ten simulated models, with the {method} band.",
        tab=f"B.{number}: {statistic}, {method}",
    )
coverage = {f"{m}, % inside": inside["to others", m] for m in ("magnitude", "generalized")}
page.judge(
    "mr-coverage",
    coverage,
    holds=inside["to others", "generalized"] < 50 < inside["to others", "magnitude"],
)

# %% [markdown]
# The bands work well for who sends what. For the total, the 95% band of magnitude restrictions holds the truth in only {eval}`f"{inside['total', 'magnitude']:.0f}"`% of the models. Figure B.5 shows why: where the true index is low, the whole band lies above it.
#
# ## Beyond the paper
#
# ### A daily index
#
# The paper estimates about five windows a year. With the uniform sampler a draw takes microseconds, so every day can have its own. The `quick` profile takes every fifth day.

# %%
step, daily_draws = page.size(quick=(5, 50), paper=(1, 100))
every_day = sp.RollingVAR(y, lags, window=200, step=step, exog=controls).fit()
daily = every_day.spillovers(12, sp.Magnitude(leading=RATES, draws=daily_draws), jobs=page.jobs)
daily_yields = daily.within(YIELDS, normalised=False).total

# %% tags=["hide-input"]
figure = sp.plots.index_plot(
    {"All 15 series": daily, "Among yields": daily_yields},
    events=EVENTS,
    ylabel="Total connectedness (%)",
)
page.figure(
    figure,
    "A daily index",
    f"Means over {daily_draws} uniform draws in each of {len(daily_yields):,} windows. The band shows identification uncertainty alone.",
    alt="Two daily indices from 2005 to 2015, with a trough in the debt crisis.",
)

# %% [markdown]
# The daily path shows what a step of 50 days hides. The plunge of the index among yields in August 2007 is no change in the bond markets. Interbank rates jumped after months of calm, and for a few days the VAR is explosive and credits them with nearly everything. Such windows are the price of a model in levels.
#
# This index lies a little below Figure 7, because it uses the estimates themselves. A bootstrap adds estimation noise to the cross effects, and noise counts as spillover.
#
# ### How much does the sampler matter?
#
# We repeat the whole study with uniform draws, on the same bootstrap samples.

# %%
uniform_bands = sp.structural_bands(fit, sp.Magnitude(leading=RATES), draws=draws, jobs=page.jobs)
chain = sp.Magnitude(leading=RATES, draws=page.size(quick=500, paper=1000))
covariances = fit.sigma_u[:: page.size(quick=10, paper=4)]
mixing = pd.DataFrame(chain.mixing(pd.DataFrame(s, y.columns, y.columns)) for s in covariances)


# %% tags=["hide-input"]
def headlines(bands, found, due_to):
    mid = {name: band["median"] for name, band in found.items()}
    shares = bands.spillovers(horizon=12).within(YIELDS, normalised=False).during("2011", "2012")
    sent = to_others(shares.draws)
    italy_leads = sent[..., YIELDS.index("IT")] > sent[..., YIELDS.index("ES")]
    greek = mid["pairs"].xs("GR", axis=1, level="source").loc["2010"].max()
    italian = 100 * mid["break-up"].loc[0].xs("IT", level="source")
    return {
        "Index among yields, 2008": mid["yields"]["2008"].mean(),
        "Index among yields, 2012": mid["yields"]["2012"].mean(),
        "Due to linkages, 2012": due_to["linkages"],
        "Due to shocks, 2012": due_to["shocks"],
        "Greece to Portugal, 2010": greek["PT"],
        "Greece to Italy, 2010": greek["IT"],
        "Italy on Spain (bp)": italian["ES"],
        "Italy on Germany (bp)": italian["DE"],
        "Italy sends, 2011-12": mid["sent"].loc["2011":"2012", "IT"].mean(),
        "Spain sends, 2011-12": mid["sent"].loc["2011":"2012", "ES"].mean(),
        "Italy leads, % of draws": 100 * italy_leads.mean(),
        "Band of a pair, width": (found["pairs"]["upper"] - found["pairs"]["lower"]).mean(
            axis=None
        ),
    }


uniform = collect(uniform_bands)
variances = np.diagonal(fit.sigma_u[fit.dates.year == 2012].mean(axis=0))[len(RATES) :]
unrelated = sp.Magnitude().sample(np.diag(variances))
floor = to_others(normalise(unrelated**2)).mean()
due_to = {
    cause: contribution(uniform_bands, fixed)[1].loc["2012", "median"].mean()
    for cause, fixed in {"linkages": "shocks", "shocks": "linkages"}.items()
}
samplers = pd.DataFrame(
    {"Paper": headlines(bands, ours, overall), "Uniform": headlines(uniform_bands, uniform, due_to)}
)
figure, ax = plt.subplots(figsize=(8, 3.2))
paths = {"Paper's sampler": ours["yields"], "Uniform sampler": uniform["yields"]}
draw_paths(ax, paths, "Total connectedness (%)")
page.figure(
    figure,
    "Figure 8 under both samplers",
    "The restrictions and the bootstrap samples are the same. Only the weights on the admissible matrices differ.",
    alt="Two indices with bands, which follow the same path.",
)
page.table(
    samplers,
    "The main results under both samplers",
    "Medians, in percent or points. Impacts are those of a shock of 100 basis points in Figure 5.",
)

# %% [markdown]
# The chain mixes well. In the worst of the {eval}`len(mixing)` windows that we checked, {eval}`mixing["autocorrelation_time"].max()` sweeps make an independent draw, and each chain discards its first {eval}`chain.burn_in`. The lesson's $\hat R$, which should be near 1, is at most {eval}`f"{mixing['r_hat'].max():.2f}"`.
#
# **The index hardly depends on the sampler, and single linkages do.** The two indices are {eval}`(yields - uniform["yields"]["median"]).abs().mean()` points apart on average. Fragmentation and the role of Greece survive. But Italy's impact on Spain goes from {eval}`f"{samplers.loc['Italy on Spain (bp)', 'Paper']:.0f}"` to {eval}`f"{samplers.loc['Italy on Spain (bp)', 'Uniform']:.0f}"` basis points, and that on Germany from {eval}`f"{samplers.loc['Italy on Germany (bp)', 'Paper']:.0f}"` to {eval}`f"{samplers.loc['Italy on Germany (bp)', 'Uniform']:.0f}"`. Under both samplers, whether Italy or Spain sends more is close to the toss of a coin.
#
# One caution applies to both. Twelve markets with the variances of 2012, and no correlation or lagged effect at all, would get an index of {eval}`f"{floor:.0f}"` from the uniform sampler. The index is better read through its changes than through its level.
