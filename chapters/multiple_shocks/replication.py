# %% [markdown] tags=["summary"]
# # Replication: van Roest
#
# The master's thesis of {cite:t}`vanroest2024` studies spillovers among the bond spreads of ten euro countries, from 1999 to 2023. It compares three estimators that vary over time, and proposes an index for shocks that hit the whole core or the whole periphery at once. The {doc}`lesson <lesson>` explains both.
#
# ## The verdict
#
# **The two headline indices hold on other data. The story of the debt crisis holds in part, and many statements about single countries and dates do not.** We lack the thesis's Datastream yields, so the best possible verdict is *consistent*. {eval}`page.count("consistent")` claims earn it, and {eval}`page.count("differs")` differ.
#
# - The ordinary index is {eval}`ordinary.total`, against {eval}`page.published("ms-total")` in the thesis. The multiple-shock index is {eval}`multiple.total`, against {eval}`page.published("ms-index")`. Most spillovers stay within the core or within the periphery.
# - The multiple-shock index falls through the debt crisis, by {eval}`-decline[TVP]` points a year. It does so under all three estimators, and with the yields of all three vendors that we tried.
# - The thesis sets that fall against an ordinary index that does not fall. Ours falls too, by {eval}`-ordinary_decline[TVP]` points a year. The two blocks do drift apart, but they are furthest apart in {eval}`by_year.idxmax()`, after the crisis.
# - The full-sample tables miss our rule, mostly in the rows of France, Finland and Austria. For France the cause lies in our own early quotes.
# - The TVP-VAR reacts first, and has no sudden fall 200 days after a shock. But it is the noisiest estimator: on an average day its indices move {eval}`rougher.mean()` times as far as the rolling window's.

# %% tags=["hide-input"]
import warnings
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from arch.unitroot import ADF

import spillovers as sp
from spillovers.paths import book_root
from spillovers.replication import Replication

warnings.simplefilter("ignore", sp.UnstableWarning)  # the text counts them
page = Replication("multiple_shocks")
page.verdicts()

# %% [markdown]
# ## The data
#
# A spread is a country's ten-year yield less Germany's. The *core* is Austria (AT), Belgium (BE), Finland (FI), France (FR) and the Netherlands (NL). The *periphery* is Spain (ES), Greece (GR), Ireland (IE), Italy (IT) and Portugal (PT). The models use the spreads' daily changes.
#
# Datastream needs a licence, so we splice public copies of other vendors' quotes. We take each change within one vendor, so that a seam never becomes a shock. Our sample ends in April 2023, and the thesis's on 1 August.
#
# ```{admonition} If you have Datastream
# :class: tip dropdown
# Save the eleven daily yields in one file, in percent and from 1999 to 2023. Put the dates in the first column, and head the others `DE AT BE FI FR NL ES GR IE IT PT`, in any order. Give yields, not spreads or changes.
#
# Then run `spillovers build multiple_shocks --data FILE`. The thesis's tables, figures and claims are recomputed from your file. An empty cell takes the quote before it for up to five rows, and after that the row is dropped.
# ```
#
# The thesis gives no dates for its periods. We fixed ours beforehand: the financial crisis runs from August 2007 to September 2009, and the debt crisis from then to the end of 2012. Where the thesis describes a figure in words, the claim states the test that we read into them.

# %%
CORE, PERIPHERY = ["AT", "BE", "FI", "FR", "NL"], ["ES", "GR", "IE", "IT", "PT"]
COUNTRIES = CORE + PERIPHERY


def over_germany(yields):
    return yields[COUNTRIES].sub(yields["DE"], axis=0)


spreads = over_germany(sp.datasets.load_yields())
changes = over_germany(sp.datasets.load_yields(changes=True))

BEFORE, AFTER = slice(None, "2007-07"), slice("2013", None)
FINANCIAL_CRISIS, DEBT_CRISIS = slice("2007-08", "2009-09"), slice("2009-10", "2012")

# %% tags=["hide-input"]
if page.supplied is not None:
    if absent := [name for name in ["DE", *COUNTRIES] if not page.has([name])]:
        raise sp.DataError(f"The file lacks the yield of {', '.join(absent)}.")
    spreads = over_germany(page.supplied.ffill(limit=5)).dropna()
    years = getattr(spreads.index, "year", np.array([]))
    if thin := [year for year in range(1999, 2023) if (years == year).sum() < 200]:
        raise sp.DataError(
            "The file needs dated daily yields from 1999 to 2023, "
            f"but has fewer than 200 complete rows in {thin[0]}."
        )
    spreads = spreads.loc["1999-01-04":"2023-08-01"]
    changes = spreads.diff().dropna()

sources = sp.datasets.yield_sources()
sources["from"] = sources["vendor"] + sources["first"].dt.strftime(" from %Y-%m-%d")
ours = sources.groupby("country")["from"].agg("; ".join)
codes = pd.read_csv(book_root() / "data/published/multiple_shocks/table5.csv", index_col=0)
page.table(
    codes.set_axis(["Datastream"], axis=1).rename_axis(None).assign(Ours=ours),
    "Table 5",
    "The ten-year yields: the thesis's series, and our sources. `cg2021` is a data set of the R package ConnectednessApproach. It has France and Germany exchanged, as we show near the end.",
)
page.judge("ms-rows", len(spreads))

# %% [markdown]
# The thesis states {eval}`f"{page.published('ms-rows'):,}"` observations, but its sample spans {eval}`f"{np.busday_count('1999-01-04', '2023-08-02'):,}"` weekdays. Its 200-day windows start on 8 October 1999, which is weekday number {eval}`np.busday_count("1999-01-04", "1999-10-09")`. So it seems to use every weekday, as we do.

# %% tags=["hide-input"]
figure, axes = plt.subplots(2, figsize=(8, 5), sharex=True)
for ax, title, block in zip(axes, ["Core", "Periphery"], [CORE, PERIPHERY], strict=True):
    ax.plot(spreads[block], lw=0.8, label=block)
    ax.set(title=title, ylabel="Spread (points)")
    ax.legend(loc="upper left")
axes[1].set_xlabel("Date")
page.figure(
    figure,
    "Figure 1",
    "Ten-year spreads over Germany. Both groups widen in the debt crisis, on scales that differ tenfold.",
    alt="Spreads of five core and five periphery countries, near zero until 2008 and peaking in 2011 and 2012.",
)


# %% tags=["hide-input"]
def describe(series):
    adf = ADF(series, lags=int((len(series) - 1) ** (1 / 3)))
    moments = {"Mean": series.mean(), "Std": series.std(), "Skewness": series.skew()}
    tails = {"Kurtosis": series.kurt() + 3, "Min": series.min(), "Max": series.max()}
    return pd.Series(moments | tails | {"ADF": adf.stat, "ADF p-value": adf.pvalue})


of_levels, of_changes = spreads.apply(describe), changes.apply(describe)
for name, table in {"levels": of_levels, "changes": of_changes}.items():
    page.table(
        table.T,
        f"Table 1, {name}",
        "In percentage points, with the thesis's values in brackets. The augmented Dickey-Fuller (ADF) test has a constant and $(T-1)^{1/3}$ lags; the thesis does not state its own.",
        decimals=3,
        published=page.published(f"ms-table1-{name}").T,
        tab=name.capitalize(),
    )
    page.judge(f"ms-table1-{name}", table)
correlations = spreads.corr()
page.table(
    correlations,
    "Table 2",
    "Correlations between the levels of the spreads.",
    decimals=2,
    published=page.published("ms-table2"),
    tab="Correlations",
)
page.judge("ms-table2", correlations)

rejects = {
    name: list(table.columns[table.loc["ADF p-value"] < 0.01])
    for name, table in {"levels": of_levels, "changes": of_changes}.items()
}
page.judge(
    "ms-unit-roots",
    {f"{name} that reject": len(found) for name, found in rejects.items()},
    holds=rejects == {"levels": [], "changes": COUNTRIES},
)
width = pd.DataFrame({"mean": of_levels.loc["Mean"], "volatility": of_changes.loc["Std"]})
margin = width.loc[PERIPHERY].min() - width.loc[CORE].max()
page.judge("ms-wider", margin.add_prefix("smallest gap in "), holds=(margin > 0).all())
left_skewed = list(of_changes.columns[of_changes.loc["Skewness"] < 0])
page.judge("ms-skewness", {"left": left_skewed}, holds=left_skewed == ["ES", "GR", "IE", "PT"])
printed_changes = page.published("ms-table1-changes")

# %% [markdown]
# The levels agree closely: no mean spread is more than {eval}`f"{(of_levels.loc['Mean'] - page.published('ms-table1-levels').loc['Mean']).abs().max():.2f}"` points from the thesis's. The changes agree less, above all in their skewness and their extremes, which rest on a few days.
#
# Finland stands out. In the thesis its changes have a kurtosis of {eval}`f"{printed_changes.loc['Kurtosis', 'FI']:.0f}"` and a largest fall of {eval}`f"{-printed_changes.loc['Min', 'FI']:.2f}"` points. Ours have {eval}`f"{of_changes.loc['Kurtosis', 'FI']:.0f}"` and {eval}`f"{-of_changes.loc['Min', 'FI']:.2f}"`. Moves of that size in so quiet a spread suggest bad quotes, though we cannot check.
#
# Two remarks of the thesis sit uneasily with its own Table 1. Finland and Portugal break the pattern of skewness that it describes. And at the 5% level, with a critical value of −2.86, its statistics reject a unit root in {eval}`(page.published("ms-table1-levels").loc["ADF"] < -2.86).sum()` of the ten spreads.
#
# ## The full sample
#
# The model is a VAR with two lags, at a horizon of 10 days. We include a constant, which the thesis's equations leave out; daily changes have a mean of almost zero.


# %%
def decompose(model):
    """The ordinary and the multiple-shock spillovers of a model, at a horizon of 10 days."""
    fit = model.fit()
    blocks = {"core": CORE, "periphery": [c for c in PERIPHERY if c in fit.system.names]}
    return fit.spillovers(horizon=10), fit.block_spillovers(blocks, horizon=10)


ordinary, multiple = decompose(sp.VAR(changes, lags=2))


# %% tags=["hide-input"]
def largest(series, count):
    return sorted(series.nlargest(count).index)


def show_blocks(result, number, caption, transmitted, total):
    printed = page.published(f"ms-table{number}")
    printed["Received"] = printed["core"].where(~printed.index.isin(CORE), printed["periphery"])
    printed.loc["Transmitted"] = [*transmitted, page.published(total)]
    page.table(result.summary(), f"Table {number}", caption, published=printed)
    page.judge(f"ms-table{number}", result.table)
    page.judge(total, result.total)


KEY_PLAYERS = ["BE", "ES", "FR", "IT"]
show_blocks(
    multiple,
    3,
    "Shares of each spread's forecast-error variance due to a joint shock to the core or to the periphery, in percent. *Received* is the share from the other block, *Transmitted* sums a column over the other block, and the index is in the corner. The thesis's values are in brackets.",
    transmitted=[84.4, 87.0],
    total="ms-index",
)
lead = (multiple.transmitted["periphery"] - multiple.transmitted["core"]) / 5
page.judge("ms-direction", multiple.transmitted[["periphery", "core"]], holds=0 < lead < 5)
most, least = largest(multiple.received, 4), largest(-multiple.received, 2)
page.judge("ms-most-exposed", most, holds=most == KEY_PLAYERS)
page.judge("ms-least-exposed", least, holds=least == ["FI", "GR"])

# %% [markdown]
# Only {eval}`multiple.total`% of the variance crosses between the two blocks, and about as much goes each way. We follow the thesis's Table 3 in leaving out the factor of one half that its equation (28) has.
#
# The ordinary table counts spillovers within the blocks as well.


# %% tags=["hide-input"]
def show_ordinary(result, number, caption, total):
    printed, edges = (page.published(f"ms-table{number}{part}") for part in ("", "-margins"))
    printed["From"] = edges["received"]
    printed.loc["To"], printed.loc["Net"] = edges["transmitted"], edges["net"]
    printed.loc["Net", "From"] = page.published(total)
    page.table(result.summary(), f"Table {number}", caption, published=printed)
    margins = {"received": result.from_others, "transmitted": result.to_others, "net": result.net}
    page.judge(f"ms-table{number}", result.table)
    page.judge(f"ms-table{number}-margins", pd.DataFrame(margins))
    page.judge(total, result.total)


show_ordinary(
    ordinary,
    4,
    "Generalized shares in percent. Rows receive and columns send. The index is in the corner, and the thesis's values are in brackets. Its row of transmitted shares that include the own share is 100 plus *Net*.",
    total="ms-total",
)
senders = sorted(ordinary.net.index[ordinary.net > 0])
page.judge("ms-net-senders", senders, holds=senders == KEY_PLAYERS)
flows = {"transmit": ordinary.to_others, "receive": ordinary.from_others}
top = {name: largest(flow, 4) for name, flow in flows.items()}
page.judge("ms-key-players", top, holds=all(found == KEY_PLAYERS for found in top.values()))
bottom = {name: largest(-flow, 2) for name, flow in flows.items()}
page.judge("ms-least-linked", bottom, holds=all(found == ["FI", "GR"] for found in bottom.values()))
both_ways = ordinary.table + ordinary.table.T
pair = max(combinations(COUNTRIES, 2), key=lambda pair: both_ways.loc[pair])
page.judge("ms-spain-italy", pair, holds=pair == ("ES", "IT"))
partners = largest(both_ways["FR"].drop("FR"), 2)
page.judge("ms-france-links", partners, holds=partners == ["BE", "NL"])
page.judge("ms-benchmark", multiple.ordinary_between)
inside = 100 * (1 - multiple.ordinary_between / ordinary.total)
page.judge("ms-mostly-within", {"percent": inside}, holds=inside > 50)
printed_table = page.published("ms-table4")

# %% [markdown]
# The ordinary index is {eval}`ordinary.total`. Without the spillovers inside each block it is {eval}`multiple.ordinary_between`, close to the multiple-shock index. So the two indices differ mainly in what they count, and little in how they define a shock.
#
# ### Why the tables differ
#
# Belgium, Spain and Italy match well, and lead as in the thesis. Finland does not: its own share is {eval}`ordinary.table.loc["FI", "FI"]` here and {eval}`printed_table.loc["FI", "FI"]` there. Noise in one series raises its own share, so this fits the suspicion about the thesis's Finnish quotes.
#
# France is our problem. Until July 2006, our French and Greek yields respond to Germany partly a day late, as they would if they were recorded earlier in the day. Their spreads then share an error that no other spread has.
#
# In the first half of 2006 our German yield is out of step too. Its errors enter every spread, and so look like spillovers.

# %% tags=["hide-input"]
SEAM = pd.Timestamp("2006-07-13")
early = sp.datasets.load_yields(changes=True).loc[:SEAM]
timing = {
    f"{years}, {day}": rows[COUNTRIES].corrwith(rows["DE"].shift(lag))
    for years, rows in {"1999 to 2005": early.loc[:"2005"], "2006": early.loc["2006"]}.items()
    for lag, day in enumerate(["same day", "day before"])
}
page.table(
    pd.DataFrame(timing).T,
    "Diagnosis: the time of the quotes",
    "The correlation of each yield's daily change with Germany's, in our panel up to July 2006.",
    decimals=2,
    tab="Timing",
)

since_seam = changes[changes.index > SEAM]
noisy, rng = since_seam.copy(), np.random.default_rng(0)
for country, size in {"AT": 0.01, "FI": 0.02}.items():
    noisy[country] += np.diff(rng.normal(0, size, len(noisy) + 1))
late, blurred = (sp.VAR(rows, lags=2).fit().spillovers() for rows in (since_seam, noisy))
balances = {
    "Thesis": page.published("ms-table4-margins")["net"],
    "Ours": ordinary.net,
    "Ours, from July 2006": late.net,
    "With added errors": blurred.net,
}
page.table(
    pd.DataFrame(balances).T,
    "Diagnosis: net spillovers",
    "What each country transmits less what it receives. The last row is the one above it, with random errors added to the Austrian and Finnish quotes.",
    tab="Net spillovers",
)

# %% [markdown]
# From July 2006 on, the net transmitters are {eval}`sorted(late.net.index[late.net > 0])`. France's balance turns from {eval}`ordinary.net["FR"]` to {eval}`late.net["FR"]`, against {eval}`page.published("ms-table4-margins").loc["FR", "net"]` in the thesis.
#
# Austria stays a net transmitter, here and with both other vendors below. But the thesis's Austrian changes are more volatile than ours, like its Finnish ones, so noise may again be the reason.
#
# As an experiment, we add random errors of about 0.01 points to each Austrian quote and 0.02 to each Finnish one. From July 2006 on, Austria's balance then drops from {eval}`late.net["AT"]` to {eval}`blurred.net["AT"]`, and Finland's own share rises to {eval}`blurred.table.loc["FI", "FI"]`. A small net spillover can be a matter of quotes.
#
# The verdicts stay with the full sample, as it is. **Read every path below with caution before the middle of 2007.**
#
# ## Spillovers over time
#
# We run the thesis's three estimators with its settings: a rolling window of 200 days, weights with a decay of 0.995, and a TVP-VAR with forgetting factors of 0.99 and 0.98. The thesis ran the R package ConnectednessApproach {cite:p}`gabauer2022`, so we use the variant of the filter that gives that package's numbers. Unless a claim names an estimator, it is judged on the TVP-VAR.
#
# ### Between the core and the periphery

# %%
ROLLING, WEIGHTED, TVP = "Rolling window", "Weighted", "TVP-VAR"
START = changes.index[199]  # the end of the first window


def measures(ordinary, multiple):
    """The thesis's measures at each date. It divides the directional ones by N."""
    n = len(ordinary.names)
    found = {
        "ordinary": ordinary.total,
        "received": ordinary.from_others / n,
        "transmitted": ordinary.to_others / n,
        "net": ordinary.net / n,
        "multiple": multiple.total,
        "block received": multiple.received,
        "block transmitted": multiple.transmitted / n,
        "stable": ordinary.stable,
    }
    return {name: path.loc[START:] for name, path in found.items()}


def estimate(model):
    return measures(*decompose(model))


MODELS = {
    ROLLING: lambda lags=2, window=200: sp.RollingVAR(changes, lags, window),
    WEIGHTED: lambda lags=2, decay=0.995: sp.WeightedVAR(changes, lags, decay),
    TVP: lambda lags=2, forgetting=(0.99, 0.98), y=changes: sp.TVPVAR(
        y, lags, forgetting, training=250, variant="connectednessapproach"
    ),
}
results = {name: decompose(model()) for name, model in MODELS.items()}
runs = {name: measures(*pair) for name, pair in results.items()}
tvp = runs[TVP]

# %% tags=["hide-input"]
INDICES = ["ordinary", "multiple"]
TITLES = {
    "ordinary": "Ordinary index",
    "received": "Received",
    "transmitted": "Transmitted",
    "net": "Net",
    "multiple": "Multiple-shock index",
    "block received": "Received from the other block",
    "block transmitted": "Transmitted by each block",
}
SUBJECTS = {
    "ordinary": "The ordinary index",
    "received": "What each country receives from all others",
    "transmitted": "What each country transmits to all others",
    "net": "What each country transmits less what it receives",
    "multiple": "The multiple-shock index",
    "block received": "What each country receives from the other block",
    "block transmitted": "What each block transmits",
}
TABS = TITLES | {"ordinary": "Ordinary", "multiple": "Multiple-shock"}
TABS |= {"block received": "From other block", "block transmitted": "By block"}
YEARS = pd.date_range("2000", "2020", freq="5YS")


def paths(runs, measure):
    """One measure, with a column for each run."""
    return pd.DataFrame({name: run[measure] for name, run in runs.items()})


def draw(frames, ylabel):
    """A panel for each column, and in it a line for each frame."""
    names = next(iter(frames.values())).columns
    rows, columns = (5, 2) if len(names) > 2 else (len(names), 1)
    height = {1: 3.6, 2: 4.8, 5: 7.0}[rows]
    # Fixed margins and ticks: fitting them to some forty figures would double the page's time.
    figure = plt.figure(figsize=(8, height), layout="none")
    margins = {"left": 0.085, "right": 0.99, "bottom": 0.55 / height, "top": 1 - 0.6 / height}
    spacing = margins | {"hspace": 0.25, "wspace": 0.04}
    axes = np.ravel(figure.subplots(rows, columns, sharex=True, sharey=True, gridspec_kw=spacing))
    for ax, name in zip(axes, names, strict=True):
        for color, (label, frame) in zip(sp.plots.COLORS, frames.items(), strict=False):
            if name in frame:
                ax.plot(frame[name], color=color, lw=0.8, label=label)
        if ylabel.startswith("Net"):
            ax.axhline(0, color="black", lw=0.5)
        ax.set_title(name[:1].upper() + name[1:], y=1, pad=3)
    axes[0].set_xticks(YEARS, YEARS.year)
    axes[0].locator_params("y", nbins=3 if rows > 2 else 6)
    figure.supxlabel("Date")
    figure.supylabel(ylabel, x=0.01)
    entries = axes[0].get_legend_handles_labels()
    legend = figure.legend(*entries, loc="upper center", ncols=6, columnspacing=1.2)
    plt.setp(legend.get_lines(), linewidth=2)
    return figure


def show(runs, measure, number, caption, tab=None):
    if measure in INDICES:
        frames = {name: run[measure].to_frame("") for name, run in runs.items()}
    else:
        frames = {name: run[measure].resample("MS").mean() for name, run in runs.items()}
        caption += " Monthly means."
    alt = f"{SUBJECTS[measure]}, from 1999 to 2023, with a line for each of: {'; '.join(runs)}."
    figure = draw(frames, f"{TITLES[measure]} (%)")
    tab = f"{number}. {TABS[measure]}" if tab is None else tab
    page.figure(figure, f"Figure {number}", caption, alt=alt, tab=tab, dpi=110)


def trend(path):
    """The least-squares slope, in points a year."""
    return np.polyfit((path.index - path.index[0]).days / 365.25, path, 1)[0]


index, total = paths(runs, "multiple"), paths(runs, "ordinary")
show(
    runs,
    "multiple",
    2,
    "The multiple-shock index. It falls from the financial crisis to 2014, and jumps in March 2020.",
    tab="",
)

# %% tags=["hide-input"]
spike = {
    "high": index.loc["2001-12":"2002-03", TVP].max(),
    "mean before": index.loc["2001-06":"2001-11", TVP].mean(),
}
page.judge("ms-euro-cash", spike, holds=spike["high"] > spike["mean before"] + 5)
run_up, decline = index.loc["2005":"2007"].apply(trend), index.loc[DEBT_CRISIS].apply(trend)
page.judge("ms-run-up", run_up.add_suffix(", points a year"), holds=(run_up > 0).all())
peak_2008, peak_2015 = index.loc["2005":"2009", TVP].idxmax(), index.loc["2015", TVP].idxmax()
page.judge("ms-peak-2008", peak_2008)
page.judge("ms-debt-crisis-trend", decline.add_suffix(", points a year"), holds=(decline < 0).all())
joint = {"debt crisis": index.loc[DEBT_CRISIS, TVP].mean(), "all days": index[TVP].mean()}
page.judge("ms-low-in-crisis", joint, holds=joint["debt crisis"] < joint["all days"])
page.judge("ms-peak-2015", peak_2015)
highs = {"2020-21": index.loc["2020":"2021", TVP].max(), "earlier": index.loc[:"2019", TVP].max()}
page.judge("ms-recent-peaks", highs, holds=highs["2020-21"] > highs["earlier"])

fixed = sp.VAR(changes, lags=2).fit()
impact = np.linalg.cholesky(fixed.sigma_u)
unchanging = sp.simulate_var(fixed.coefs, impact, len(changes), seed=0, names=COUNTRIES)
by_chance = decompose(MODELS[TVP](y=unchanging))[1].total.mean()

# %% [markdown]
# As the debt crisis deepened, the two blocks moved *apart*: the index fell from {eval}`index.loc["2009", TVP].mean()` in 2009 to {eval}`index.loc["2012", TVP].mean()` in 2012. But it fell from a high level, so over the crisis as a whole it is not low.
#
# The dated peaks fare worse. Ours come on {eval}`peak_2008` and {eval}`peak_2015`, not on the thesis's days. The first lies in the months of our doubtful German quotes, and it just tops the pandemic's. From August 2007 to 2019 the high is {eval}`index.loc["2007-08":"2019", TVP].max()`.
#
# We see no spike at the arrival of euro cash, and only the weighted index rises before 2008. Both fall in the years of our weakest data.
#
# The TVP-VAR's path averages {eval}`joint["all days"]`, far above the full-sample index of {eval}`multiple.total`. Part of that gap is the upward bias of a short memory. On data simulated from the full-sample VAR, in which nothing ever changes, the same filter gives {eval}`by_chance`.

# %% tags=["hide-input"]
shares, blocks = results[TVP]
pairwise = shares.pairwise.loc[START:] / len(COUNTRIES)
sent = {block: blocks.sent_by(block).loc[START:] / len(COUNTRIES) for block in blocks.blocks}
# Blues for the core and oranges for the periphery, so that the two groups read at a glance.
SHADES = [0.95, 0.45, 0.8, 0.25, 0.62]
colors = dict(zip(COUNTRIES, [*plt.cm.Blues(SHADES), *plt.cm.Oranges(SHADES)], strict=True))


def show_parts(panels, number, ylabel, tab, caption, columns=2):
    smooth = {title: frame.resample("MS").mean() for title, frame in panels.items()}
    figure = sp.plots.stacked_parts(smooth, ylabel=f"{ylabel} (%)", colors=colors, columns=columns)
    alt = f"{ylabel} spillovers over time, stacked by the country at the other end."
    caption += " TVP-VAR, monthly means."
    page.figure(figure, f"Figure {number}", caption, alt=alt, tab=f"{number}. {tab}")


show(
    runs,
    "block received",
    3,
    "What each country receives from the other block. All ten rise in March 2020. Greece receives far less after 2010 than before.",
)
show(
    runs,
    "block transmitted",
    4,
    "What each block transmits, divided by the number of countries. The two move together, and neither dominates.",
)
show_parts(
    {f"From the {b}": parts for b, parts in sent.items()},
    5,
    "Transmitted",
    "Destinations",
    "Where each block's spillovers go. Greece's band thins after 2010.",
    columns=1,
)

received = tvp["block received"]
surge = received.loc["2020-03":"2020-06"].mean() - received.loc["2019-11":"2020-02"].mean()
page.judge("ms-pandemic", {"countries that rise": (surge > 0).sum()}, holds=(surge > 0).all())
lasting = (received.loc[AFTER].mean() - received.loc[BEFORE].mean())[["GR", "NL"]]
page.judge("ms-no-recovery", lasting.add_prefix("change for "), holds=(lasting < 0).all())
in_crisis = tvp["block transmitted"].loc[DEBT_CRISIS].mean()
page.judge("ms-periphery-sends", in_crisis, holds=in_crisis["periphery"] > in_crisis["core"])
ahead = 100 * (tvp["block transmitted"].diff(axis=1)["periphery"] > 0).mean()
page.judge("ms-no-direction", {"percent of days": ahead}, holds=10 <= ahead <= 90)
takers = largest(sent["periphery"].loc[DEBT_CRISIS].mean(), 2)
page.judge("ms-belgium-france", takers, holds=takers == ["BE", "FR"])

# %% [markdown]
# In the debt crisis the periphery transmits a little more than the core, {eval}`in_crisis["periphery"]` against {eval}`in_crisis["core"]`, and most of all to {eval}`takers`. Over the whole sample it is ahead on {eval}`f"{ahead:.0f}"`% of days, so neither block leads for good.
#
# What the Netherlands receives does not fall for good, but what Greece receives does. Our early Greek values are inflated by the false link with France, yet the fall shows without them: from {eval}`received.loc[FINANCIAL_CRISIS, "GR"].mean()` in the financial crisis to {eval}`received.loc[AFTER, "GR"].mean()` after 2012.
#
# ### Between single countries

# %% tags=["hide-input"]
show(
    runs,
    "ordinary",
    6,
    "The ordinary index. It is highest in the financial crisis, in May 2010 and in the pandemic. The rolling window stays up for 200 days after March 2020, and then drops.",
    tab="",
)
may_2010, record = total.loc["2010-05", TVP], total.loc[DEBT_CRISIS, TVP].idxmax()
page.judge("ms-may-2010", may_2010.max())
page.judge("ms-record-date", record)
single = {"debt crisis": total.loc[DEBT_CRISIS, TVP].mean(), "all days": total[TVP].mean()}
page.judge("ms-high-in-crisis", single, holds=single["debt crisis"] > single["all days"])
ordinary_decline = total.loc[DEBT_CRISIS].apply(trend)
slope = ordinary_decline[TVP]
page.judge("ms-contrast", {"points a year": slope}, holds=slope >= 0)
within = 100 * (1 - blocks.ordinary_between / shares.total).loc[START:]
other_days = within.drop(within.loc[DEBT_CRISIS].index)
kept = {"debt crisis": within.loc[DEBT_CRISIS].mean(), "other days": other_days.mean()}
page.judge("ms-within", kept, holds=kept["debt crisis"] > kept["other days"])
by_year = within.groupby(within.index.year).mean()

# %% [markdown]
# The index reaches {eval}`may_2010.max()` on {eval}`may_2010.idxmax()`, just after the first Greek rescue. But it does not stay up. Over our dates for the debt crisis it falls by {eval}`-ordinary_decline.max()` to {eval}`-ordinary_decline.min()` points a year, depending on the estimator. So we do not find the thesis's contrast between one index that falls and one that does not.
#
# The thesis reads that contrast as a sign that more of the spillovers stayed within the blocks. We can measure this part directly. It is {eval}`kept["debt crisis"]`% in the debt crisis and {eval}`kept["other days"]`% on other days, so the claim passes.
#
# It passes only because of the early years, though. On the other days since August 2007 the part is {eval}`other_days.loc["2007-08":].mean()`%. It climbs from {eval}`f"{by_year[2009]:.0f}"`% in 2009 to {eval}`f"{by_year.max():.0f}"`% in {eval}`by_year.idxmax()`. The split began in the crisis, and outlasted it.
#
# Figures 7 to 9 follow the thesis in dividing by the number of countries. Multiply by ten to compare them with Table 4. The panels show monthly means, and the verdicts use every day.

# %% tags=["hide-input"]
show(
    runs,
    "received",
    7,
    "What each country receives from all others. After 2007 most stay high and steady; Greece and Portugal come loose in 2012.",
)
show(
    runs,
    "transmitted",
    8,
    "What each country transmits to all others. It varies more than what it receives.",
)
show(
    runs,
    "net",
    9,
    "Transmitted less received. Every country changes sides. Spain and Italy are mostly above zero after 2008, and Greece below.",
)

net = tvp["net"]
sending = 100 * (net > 0).mean()
livelier = (tvp["transmitted"].std() > tvp["received"].std()).sum()
page.judge("ms-sent-varies", {"countries": livelier}, holds=livelier > 5)
sends = tvp["transmitted"][["AT", "ES", "FR", "IE", "PT"]]
rise = sends.loc[DEBT_CRISIS].mean() - sends.loc[BEFORE].mean()
page.judge("ms-crisis-senders", rise, holds=(rise > 0).all())
switchers = sending.between(10, 90).sum()
page.judge("ms-switching", {"countries": switchers}, holds=switchers > 5)
steady = pd.Series({"ES": sending["ES"], "IT": 100 * (net.loc["2010":, "IT"] > 0).mean()})
page.judge("ms-spain-italy-send", steady, holds=(steady >= 80).all())
page.judge("ms-belgium-france-send", sending[["BE", "FR"]], holds=sending[["BE", "FR"]].min() > 50)
recipients = list(sending.index[sending <= 10])
page.judge("ms-finland", recipients, holds=recipients == ["FI"])
spells = {"2000-04": net.loc["2000":"2004", "AT"], "2009-14": net.loc["2009":"2014", "AT"]}
spells["other years"] = net["AT"].drop(pd.concat(spells.values()).index)
austria = pd.Series({name: spell.mean() for name, spell in spells.items()})
page.judge("ms-austria", austria, holds=list(austria > 0) == [True, True, False])
portugal = pd.Series(
    {"2013-18": net.loc["2013":"2018", "PT"].mean(), "since": net.loc["2019":, "PT"].mean()}
)
page.judge("ms-portugal", portugal, holds=portugal["2013-18"] < 0 < portugal["since"])
irish_net = {"2014-17": net.loc["2014":"2017", "IE"].mean(), "since": net.loc["2018":, "IE"].mean()}
page.judge("ms-ireland-sends", irish_net, holds=irish_net["2014-17"] > 0 > irish_net["since"])
roles = pd.DataFrame({"before": net.loc[:"2009-09"].mean(), "after": net.loc[AFTER].mean()})
roles = roles.loc[["GR", "NL"]]
page.judge(
    "ms-role-change",
    {f"{country} {when}": value for (country, when), value in roles.stack().items()},
    holds=(roles["before"] > 0).all() and (roles["after"] < 0).all(),
)

# %% [markdown]
# The thesis says that most countries switch between the two roles, and here all do. Spain is the steadiest transmitter, on {eval}`f"{sending['ES']:.0f}"`% of days, which just misses the 80% that we asked for. Finland is a net transmitter on {eval}`f"{sending['FI']:.0f}"`% of days, where the thesis finds it a recipient throughout.
#
# ### Which estimator?
#
# The thesis prefers the TVP-VAR, as quick and yet smooth. It judges by eye, and we put numbers on its words.


# %% tags=["hide-input"]
def undone(path):
    """Of the ten largest one-day rises, how many lose half their size as that day leaves."""
    steps = path.diff()
    # A row stops being explained 198 days later, and serves as a lag for two days more.
    leaving = steps.rolling(3).sum().shift(-200).dropna()
    jumps = steps[leaving.index].nlargest(10)
    return int((leaving[jumps.index] < -jumps / 2).sum())


def lead_of_tvp(frame):
    """How much better the TVP-VAR matches an index 20 days later than 20 days earlier."""
    return frame.shift(-20).corrwith(frame[TVP]) - frame.shift(20).corrwith(frame[TVP])


both = {"ordinary": total, "multiple": index}
character = pd.concat(
    {
        TITLES[name]: pd.DataFrame(
            {
                "Mean": frame.mean(),
                "Standard deviation": frame.std(),
                "Mean daily move": frame.diff().abs().mean(),
                "Correlation with TVP-VAR": frame.corrwith(frame[TVP]),
                "Jumps undone, of 10": frame.apply(undone),
            }
        )
        for name, frame in both.items()
    }
)
page.table(
    character,
    "The three estimators",
    "In points. A jump is *undone* if the index loses half of it in the three days in which that day leaves a 200-day window.",
    decimals=dict.fromkeys(character.columns[2:4], 2),
)
lowest = {name: frame.corr().min().min() for name, frame in both.items()}
page.judge("ms-similar", lowest, holds=min(lowest.values()) >= 0.9)
plateaus = {name: undone(frame[ROLLING]) for name, frame in both.items()}
page.judge("ms-plateaus", plateaus, holds=min(plateaus.values()) > 5)
calmest = {name: frame.std().idxmin() for name, frame in both.items()}
page.judge("ms-weighted-smooth", calmest, holds=set(calmest.values()) == {WEIGHTED})
gap, rank = index[TVP] - index[WEIGHTED], (index[TVP] + index[WEIGHTED]).rank(pct=True)
swings = {"highest tenth": gap[rank > 0.9].mean(), "lowest tenth": gap[rank <= 0.1].mean()}
page.judge("ms-tvp-swings", swings, holds=swings["highest tenth"] > 0 > swings["lowest tenth"])
leads = {
    f"smallest lead, {name}": lead_of_tvp(frame).drop(TVP).min() for name, frame in both.items()
}
page.judge("ms-tvp-quickest", leads, holds=min(leads.values()) > 0)
moves = character["Mean daily move"].unstack()
rougher = moves[TVP] / moves[ROLLING]
page.judge("ms-tvp-smooth", rougher.add_suffix(", ratio of moves"), holds=(rougher < 1).all())

# %% [markdown]
# The TVP-VAR is the quickest, and pays for it by moving the most from day to day. What it avoids is the sudden fall 200 days after a shock. That fall undoes {eval}`plateaus["ordinary"]` of the ten largest jumps of the ordinary rolling index, and {eval}`undone(total[TVP])` of the TVP-VAR's. So the artefact is real, though less common than our rule asked.
#
# Weighted least squares is by far the smoothest from day to day, though over the years its ordinary index ranges as widely as the others. The three paths are related, but less than "very similar" suggests: the lowest correlation is {eval}`f"{lowest['ordinary']:.2f}"` for the ordinary index and {eval}`f"{lowest['multiple']:.2f}"` for the multiple-shock one.
#
# ### What the joint shock adds
#
# The thesis's *benchmark* is the ordinary index without the spillovers inside each block. It counts the same links as the multiple-shock index, but shocks the countries one at a time.

# %% tags=["hide-input"]
benchmark = pd.DataFrame({name: pair[1].ordinary_between for name, pair in results.items()})
benchmark = benchmark.loc[START:]
figure = sp.plots.small_multiples(
    {"Multiple-shock index": index, "Benchmark": benchmark}, ylabel="Index (%)", columns=1
)
page.figure(
    figure,
    "Figure 10",
    "The multiple-shock index and the benchmark, by estimator. The benchmark is a little higher, and has the same shape.",
    alt="The multiple-shock index and the benchmark, close together under each of three estimators.",
    tab="10. Whole sample",
)
episodes = {
    "Euro cash": slice("2001-07", "2002-12"),
    "Financial crisis": FINANCIAL_CRISIS,
    "Debt crisis": DEBT_CRISIS,
    "Pandemic": slice("2020", "2021"),
}
figure = sp.plots.small_multiples(
    {
        name: pd.DataFrame({title: frame.loc[days, TVP] for title, days in episodes.items()})
        for name, frame in {"Multiple-shock index": index, "Benchmark": benchmark}.items()
    },
    ylabel="Index (%)",
)
page.figure(
    figure,
    "Figure 11",
    "The same for the TVP-VAR, in four episodes. The gap narrows when a large shock arrives.",
    alt="The multiple-shock index and the benchmark in four episodes.",
    tab="11. Four episodes",
)
excess, together = (benchmark - index).mean(), benchmark.corrwith(index)
page.judge(
    "ms-benchmark-above",
    {"mean gaps": list(excess), "lowest correlation": together.min()},
    holds=excess.between(0, 5).all() and together.min() >= 0.9,
)
bailout = (index - benchmark).loc["2010-05", TVP]
page.judge("ms-bailout", bailout.max(), holds=bailout.max() > 5)

# %% [markdown]
# The two correlate at {eval}`f"{together.min():.2f}"` or more. The multiple-shock index does overtake the benchmark in May 2010, most on {eval}`bailout.idxmax()`, but by {eval}`bailout.max()` points and not by more than 5. On daily data, the new index says little that the benchmark does not.
#
# ### Who sends to whom
#
# The core is drawn in blues and the periphery in oranges.

# %% tags=["hide-input"]
inflow = {c: pairwise[c].drop(columns=c) for c in COUNTRIES}
outflow = {c: pairwise.xs(c, axis=1, level="source").drop(columns=c) for c in COUNTRIES}
balance = {c: outflow[c] - inflow[c] for c in COUNTRIES}
show_parts(
    inflow,
    12,
    "Received",
    "Sources",
    "What each country receives, by source. The solid bands that link France and Greece before 2007 come from the timing of our quotes.",
)
show_parts(
    outflow,
    13,
    "Transmitted",
    "Destinations",
    "What each country transmits, by receiver. Spain and Italy send the most to each other.",
)
show_parts(
    balance,
    14,
    "Net",
    "Balances",
    "Each country's balance with each other country. Parts above zero are net transmissions.",
)

main_source = inflow["PT"].mean().idxmax()
page.judge("ms-spain-portugal", main_source, holds=main_source == "ES")
irish = largest(inflow["IE"].loc[DEBT_CRISIS].mean(), 2)
page.judge("ms-ireland", irish, holds=irish == ["ES", "IT"])
at_home = pd.Series(
    {
        c: 100 * outflow[c].filter(PERIPHERY).sum().sum() / outflow[c].sum().sum()
        for c in ("ES", "IT")
    }
)
page.judge("ms-stay-in-periphery", at_home, holds=(at_home > 50).all())
across = pd.DataFrame(
    {"NL": outflow["NL"][PERIPHERY].sum(axis=1), "GR": outflow["GR"][CORE].sum(axis=1)}
)
cut_off = across.loc[AFTER].mean() - across.loc[BEFORE].mean()
page.judge("ms-cut-off", cut_off.add_prefix("change for "), holds=(cut_off < 0).all())
bridge = pd.DataFrame({c: balance[c][PERIPHERY].sum(axis=1) for c in ("BE", "FR")})
usually, stressed = bridge.mean(), bridge.loc[DEBT_CRISIS].mean()
page.judge(
    "ms-net-from-periphery",
    pd.concat([usually.add_suffix(" on average"), stressed.add_suffix(" in the crisis")]),
    holds=(usually > 0).all() and (stressed < 0).all(),
)
owed = pd.Series({c: balance[c][PERIPHERY].sum(axis=1).mean() for c in ("AT", "FI")})
page.judge("ms-austria-finland", owed, holds=(owed < 0).all())

# %% [markdown]
# Spain and Italy send {eval}`f"{at_home['ES']:.0f}"`% and {eval}`f"{at_home['IT']:.0f}"`% of their spillovers to the periphery, and Spain is Portugal's main source. Ireland's main sources in the debt crisis are {eval}`irish`, where the thesis names Spain and Italy. Belgium and France stay net transmitters to the periphery in that crisis, where the thesis has them turn.
#
# ## Sensitivity (Appendix B)
#
# We measure sensitivity by the *span*: the highest line less the lowest, on an average day.
#
# ### The lag order


# %% tags=["hide-input"]
def gap_between(runs, measure):
    """The highest run less the lowest, on an average day of those that all runs have."""
    first = max(run[measure].index[0] for run in runs.values())
    return np.ptp([run[measure].loc[first:].to_numpy() for run in runs.values()], axis=0).mean()


def span(runs):
    return pd.Series({name: gap_between(runs, name) for name in INDICES})


def means(runs):
    """The mean of each index, by run, over the days that all runs have."""
    return pd.DataFrame({name: paths(runs, name).dropna().mean() for name in INDICES})


by_lags = {
    name: {f"p = {p}": runs[name] if p == 2 else estimate(model(lags=p)) for p in (1, 2, 4)}
    for name, model in MODELS.items()
}
lag_spans = pd.DataFrame({name: span(found) for name, found in by_lags.items()})
for k, (name, found) in enumerate(by_lags.items()):
    for j, measure in enumerate(INDICES):
        caption = f"{SUBJECTS[measure]} of the {name if name == TVP else name.split()[0].lower()} model, with 1, 2 and 4 lags. The lines span only {lag_spans.loc[measure, name]:.1f} points on an average day."
        number = 15 + 2 * k + j
        show(found, measure, number, caption, tab=f"{number}. {name.split()[0]}, {measure}")
page.judge("ms-lags", {"widest span": lag_spans.max().max()}, holds=lag_spans.max().max() < 5)
touchiest = lag_spans.idxmax(axis=1)
page.judge("ms-lags-rolling", touchiest, holds=(touchiest == ROLLING).all())
more = lag_spans.loc["multiple"] - lag_spans.loc["ordinary"]
page.judge("ms-lags-multiple", more.add_suffix(", extra span"), holds=(more > 0).all())

# %% [markdown]
# The lag order matters little. The widest span is {eval}`lag_spans.max().max()` points, for the rolling window. The multiple-shock index is the more sensitive of the two under two estimators, but not under the TVP-VAR.
#
# ### The window


# %% tags=["hide-input"]
def show_all(runs, first, setting, order=tuple(TITLES)):
    """The thesis's seven figures for one setting, each with its span."""
    for number, measure in enumerate(order, first):
        caption = f"{SUBJECTS[measure]}, {setting}. The lines span {gap_between(runs, measure):.1f} points on an average day."
        show(runs, measure, number, caption)


by_window = {
    f"{w} days": runs[ROLLING] if w == 200 else estimate(MODELS[ROLLING](window=w))
    for w in (50, 100, 200, 500)
}
show_all(by_window, 21, "by length of the window")
window_means = means(by_window)
page.judge(
    "ms-windows",
    window_means.to_dict("list"),
    holds=all(window_means[name].is_monotonic_decreasing for name in INDICES),
)
short = paths(by_window, "multiple")
ratio = (short["50 days"] / short[["100 days", "200 days"]].max(axis=1)).max()
page.judge("ms-window-50", {"largest ratio": ratio}, holds=ratio >= 2)
over_windows = span(by_window)
page.judge(
    "ms-window-multiple", over_windows, holds=over_windows["multiple"] > over_windows["ordinary"]
)

# %% [markdown]
# The window matters a great deal. The multiple-shock index averages {eval}`window_means.loc["50 days", "multiple"]` with 50 days and {eval}`window_means.loc["500 days", "multiple"]` with 500. A window of 50 days fits 21 coefficients an equation to 48 rows, and {eval}`(~by_window["50 days"]["stable"]).sum()` of its estimates are unstable, against {eval}`(~runs[ROLLING]["stable"]).sum()` with 200 days. We keep them.
#
# The two indices span almost the same number of points, though that is a larger part of the multiple-shock index.
#
# ### The decay

# %% tags=["hide-input"]
by_decay = {f"λ = {d}": estimate(MODELS[WEIGHTED](decay=d)) for d in (0.98, 0.99, 0.995, 0.998)}
show_all(by_decay, 28, "by decay of the weights")
decay_means = means(by_decay)
page.judge(
    "ms-decays",
    decay_means.to_dict("list"),
    holds=all(decay_means[name].is_monotonic_decreasing for name in INDICES),
)
low = index[WEIGHTED].idxmin()
page.judge("ms-low-2014", low, holds=low.year == 2014)

# %% [markdown]
# The decay works like the window: a shorter memory gives a higher index, from {eval}`decay_means["multiple"].iloc[-1]` to {eval}`decay_means["multiple"].iloc[0]` for the multiple-shock one.
#
# ### The forgetting factors

# %% tags=["hide-input"]
factors = [(k1, k2) for k1 in (0.99, 0.98) for k2 in (0.99, 0.98, 0.96)]
by_factors = {str(pair): estimate(MODELS[TVP](forgetting=pair)) for pair in factors}
order = [*list(TITLES)[:5], "block transmitted", "block received"]
show_all(by_factors, 35, r"by forgetting factors $(\kappa_1, \kappa_2)$", order)

# The same step, from 0.99 to 0.98, in each factor.
base = {"base": by_factors["(0.99, 0.99)"]}
first, second = (span(base | {"moved": by_factors[k]}) for k in ("(0.98, 0.99)", "(0.99, 0.98)"))
moved = {"first": first["ordinary"], "second": second["ordinary"]}
page.judge("ms-kappas", moved, holds=moved["first"] < moved["second"])
tallest = {name: factors[paths(by_factors, name).max().argmax()][1] for name in INDICES}
page.judge("ms-kappa-96", tallest, holds=set(tallest.values()) == {0.96})
levels = means(by_factors)["multiple"].set_axis(pd.MultiIndex.from_tuples(factors))
highest = levels.unstack().idxmax(axis=1)
page.judge("ms-kappa-96-level", highest.add_prefix("with "), holds=(highest == 0.96).all())
over_factors = span(by_factors)
page.judge(
    "ms-factors-multiple", over_factors, holds=over_factors["multiple"] > over_factors["ordinary"]
)
spans = pd.DataFrame({"window": over_windows, "decay": span(by_decay), "factors": over_factors})
page.judge(
    "ms-least-sensitive",
    spans.to_dict("list"),
    holds=(spans.diff(axis=1).iloc[:, 1:] < 0).all(axis=None),
)

# %% [markdown]
# The ordinary index spans {eval}`spans.loc["ordinary", "window"]` points over the windows, {eval}`spans.loc["ordinary", "decay"]` over the decays and {eval}`spans.loc["ordinary", "factors"]` over the factors. That is the thesis's ranking, but the three grids are not equally wide. The longest memory is ten times the shortest for the windows and the decays, and at most four times for the factors.
#
# Lowering the first factor from 0.99 to 0.98 moves the ordinary index by {eval}`first["ordinary"]` points, and the same step in the second by {eval}`second["ordinary"]`. For the multiple-shock index the two matter about equally, at {eval}`first["multiple"]` and {eval}`second["multiple"]`.
#
# ## Without Greece (Appendix C)

# %% tags=["hide-input"]
without_greece = changes.drop(columns="GR")
nine, nine_blocks = decompose(sp.VAR(without_greece, lags=2))
show_ordinary(nine, 6, "Table 4 without Greece.", total="ms-total-without")
switched = list(nine.net.index[(nine.net > 0) != (ordinary.net.drop("GR") > 0)])
page.judge("ms-same-senders", switched, holds=not switched)

# %% tags=["hide-input"]
printed_seven = page.published("ms-table7")
implied = printed_seven["core"].where(~printed_seven.index.isin(CORE), printed_seven["periphery"])
show_blocks(nine_blocks, 7, "Table 3 without Greece.", [80.2, 86.9], total="ms-index-without")

# %% [markdown]
# The rows of the thesis's Table 7 are those of its Table 3, and their mean is {eval}`implied.mean()`, not the printed index of {eval}`page.published("ms-index-without")`. We get {eval}`nine_blocks.total`. Both full-sample indices rise without Greece, mainly because the least connected country leaves the average.

# %% tags=["hide-input"]
by_greece = {"With Greece": tvp, "Without Greece": estimate(MODELS[TVP](y=without_greece))}
for number, measure in enumerate(TITLES, 42):
    caption = f"{SUBJECTS[measure]}, with and without Greece, from the TVP-VAR."
    if measure not in (*INDICES, "block received"):
        caption += " Part of any gap is the division by 9 countries in place of 10."
    show(by_greece, measure, number, caption)
greek_gap = span(by_greece)
page.judge("ms-greece-paths", greek_gap, holds=greek_gap.max() < 5)
core_sends = {
    name: run["block transmitted"].loc[FINANCIAL_CRISIS, "core"].mean()
    for name, run in by_greece.items()
}
page.judge(
    "ms-greece-core", core_sends, holds=core_sends["With Greece"] > core_sends["Without Greece"]
)
greek_effect = paths(by_greece, "multiple").diff(axis=1).iloc[:, 1].abs()

# %% [markdown]
# Greece moves the two paths by about {eval}`f"{greek_gap.mean():.0f}"` points on an average day. For the multiple-shock index, most of that is our false link between France and Greece: the gap is {eval}`greek_effect.loc[BEFORE].mean()` before August 2007, and {eval}`greek_effect.loc["2007-08":].mean()` since. The thesis is right that its results do not hang on Greece.
#
# ## Beyond the thesis
#
# ### How much is due to the vendor?
#
# Three sources cover these countries from 2003 to 2018: our panel, Eurostat, and the data set `cg2021` of the R package. We run the same models on the days that they share.

# %%
vendors = {"Our panel" if page.supplied is None else "Your file": changes} | {
    name: over_germany(sp.datasets.load_yields(source, changes=True))
    for name, source in {"cg2021": "cg2021", "Eurostat": "eurostat"}.items()
}
shared = pd.concat(vendors, axis=1, join="inner").dropna()
daily = {name: decompose(sp.VAR(shared[name], lags=2)) for name in vendors}
weekly = {
    name: decompose(sp.VAR(shared[name].resample("W").sum(min_count=1).dropna(), 2))
    for name in vendors
}


# %% tags=["hide-input"]
def headline(results):
    return pd.DataFrame(
        {
            name: {
                "Ordinary index": one.total,
                "Multiple-shock index": joint.total,
                "Transmitted by the core": joint.transmitted["core"],
                "Transmitted by the periphery": joint.transmitted["periphery"],
                "Finland's own share": one.table.loc["FI", "FI"],
                "Net transmitters": " ".join(sorted(one.net.index[one.net > 0])),
            }
            for name, (one, joint) in results.items()
        }
    )


mislabelled = sp.datasets.load_yields("cg2021", changes=True).rename(
    columns={"DE": "FR", "FR": "DE"}
)
daily["cg2021 as labelled"] = decompose(sp.VAR(over_germany(mislabelled).loc[shared.index], 2))
by_day, by_week = headline(daily), headline(weekly)
day_range, week_range = (table.iloc[:2, :3].apply(np.ptp, axis=1) for table in (by_day, by_week))
dates = (
    f"{len(shared):,} days that all three have, {shared.index[0]:%B %Y} to {shared.index[-1]:%B %Y}"
)
page.table(by_day, "Three vendors, daily changes", f"One VAR(2) on the {dates}.", tab="Daily")
page.table(by_week, "Three vendors, weekly changes", "The same days, summed by week.", tab="Weekly")
agreement = pd.DataFrame(
    {f"{a} and {b}": shared[a].corrwith(shared[b]) for a, b in combinations(vendors, 2)}
)
page.table(
    agreement,
    "Agreement between vendors",
    "Correlations between two vendors' daily changes of the same spread. Our Irish yield is itself from `cg2021` for most of these days. We date the Greek debt exchange of March 2012 a day later than the other two.",
    decimals=2,
    tab="Correlations",
)
by_vendor = {name: estimate(MODELS[TVP](y=shared[name])) for name in vendors}
vendor_spans = span(by_vendor)
vendor_trends = paths(by_vendor, "multiple").loc[DEBT_CRISIS].apply(trend)


def compare(runs, label, caption):
    lines = {name: pd.DataFrame({TITLES[m]: run[m] for m in INDICES}) for name, run in runs.items()}
    figure = sp.plots.small_multiples(lines, ylabel="Index (%)", columns=1, sharey=False)
    page.figure(figure, label, caption, alt=f"Both indices over time, for {' and '.join(runs)}.")


french = over_germany(mislabelled).loc[shared.index, "FR"]
french_fit = french.resample("MS").sum().corr(shared["Eurostat", "FR"].resample("MS").sum())
compare(
    by_vendor,
    "Three vendors over time",
    "The TVP-VAR on each vendor's daily changes. All three show the fall after 2009, at different levels.",
)

# %% [markdown]
# The vendor alone moves the ordinary index by {eval}`day_range.iloc[0]` points, and the multiple-shock index by {eval}`day_range.iloc[1]`. That is more than separates us from the thesis. It also changes the list of net transmitters, and with Eurostat's yields the core transmits more than the periphery. With weekly changes, for which the hour of a quote matters less, the ranges are {eval}`week_range.iloc[0]` and {eval}`week_range.iloc[1]`.
#
# Day by day the gaps are wider: the three ordinary paths span {eval}`vendor_spans["ordinary"]` points, more than all the forgetting factors do. The fall in the debt crisis survives, at {eval}`-vendor_trends.max()` to {eval}`-vendor_trends.min()` points a year.
#
# ```{warning}
# In `cg2021`, the columns named France and Germany are exchanged. As labelled, the monthly changes of its French spread have a correlation of {eval}`f"{french_fit:.2f}"` with Eurostat's: the sign is wrong. Our loader exchanges them back.
#
# Taken as labelled, the file gives spreads over *France*, and a multiple-shock index of {eval}`by_day.loc["Multiple-shock index", "cg2021 as labelled"]` in place of {eval}`by_day.loc["Multiple-shock index", "cg2021"]`.
# ```
#
# ### How much is due to the filter?
#
# The R package departs from the thesis's equations in its prior, in the error that updates the covariance, and in its handling of unstable estimates. It also subtracts the mean of the whole sample. Our default variant follows the equations, apart from two that cannot be meant as printed: (8) has the opposite sign to (7), and (14) lacks the regressors.

# %%
by_variant = {
    "R package": tvp,
    "Thesis's equations": estimate(sp.TVPVAR(changes, 2, (0.99, 0.98), constant=False)),
}

# %% tags=["hide-input"]
compare(
    by_variant,
    "Two filters",
    "The two variants of the TVP-VAR, with the same factors and training sample. They are hard to tell apart.",
)
variant_gaps = pd.DataFrame({m: paths(by_variant, m).diff(axis=1).iloc[:, 1] for m in INDICES})
page.table(
    pd.DataFrame(
        {
            name: {
                "Ordinary index, mean": run["ordinary"].mean(),
                "Ordinary index, high in May 2010": run["ordinary"].loc["2010-05"].max(),
                "Multiple-shock index, mean": run["multiple"].mean(),
                "Its trend in the debt crisis, points a year": trend(
                    run["multiple"].loc[DEBT_CRISIS]
                ),
                "Its largest one-day rise": run["multiple"].diff().max(),
            }
            for name, run in by_variant.items()
        }
    ),
    "Two filters, in numbers",
    "The headline numbers under each variant, in points.",
)

# %% [markdown]
# The variants differ by {eval}`variant_gaps["ordinary"].abs().mean()` points on an average day for the ordinary index, and by {eval}`variant_gaps["ordinary"].abs().max()` at most. For the multiple-shock index the figures are {eval}`variant_gaps["multiple"].abs().mean()` and {eval}`variant_gaps["multiple"].abs().max()`. The choice of the data matters far more than the choice of the filter.
