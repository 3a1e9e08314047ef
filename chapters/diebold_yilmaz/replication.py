# %% [markdown] tags=["summary"]
# # Replication: Diebold and Yilmaz
#
# {cite:t}`diebold2009` measured spillovers among 19 stock markets. {cite:t}`greenwood2024` repeated that study and added the generalized decomposition, and this page follows their numbering: Appendix A and Figure 2. It ends with the table of {cite:t}`diebold2012`.
#
# ## The verdict
#
# **The tables replicate, with one catch.** Tables A.1, A.2 and A.4 agree to the printed decimal in every cell that we could read, and the 2012 index agrees to six decimals. Table A.3 is off by up to {eval}`f"{gap_at_ten:.2f}"` points at the stated horizon of 10 weeks, and agrees once an eleventh term is added. That moves its index from {eval}`f"{tables['A.3'].total:.2f}"` to {eval}`f"{eleven.total:.2f}"`, and changes no conclusion.
#
# The broad picture holds too: return spillovers drift up, volatility spillovers come in bursts, and the two decompositions give indices that move together. Three passing remarks do not hold as written. The two do not agree on who sends to whom, generalized own shares are not always the smaller ones, and the gap between the indices is wider at a short horizon, not narrower.

# %% tags=["hide-input"]
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import spillovers as sp
from spillovers.replication import Replication

warnings.simplefilter("ignore", sp.UnstableWarning)  # the text counts them
page = Replication("diebold_yilmaz")
page.verdicts()

# %% [markdown]
# ## The data
#
# We use the authors' own workbook, so nothing differs from the paper. It holds real weekly returns, and range-based variances for weeks and for days. The variances enter the VAR as they are, without logs.

# %%
returns = sp.datasets.load_equities("weekly_returns")
volatility = sp.datasets.load_equities("weekly_volatility")
daily = sp.datasets.load_equities("daily_volatility")

# %% [markdown]
# The weekly series have {eval}`len(returns)` rows, from {eval}`returns.index[0]` to {eval}`returns.index[-1]`. The daily ones have {eval}`f"{len(daily):,}"`, from {eval}`daily.index[0]`. The order of the markets is the Cholesky order:
#
# - **Developed:** United States (US), United Kingdom (UK), France (FRA), Germany (GER), Hong Kong (HKG), Japan (JPN), Australia (AUS).
# - **Emerging:** Indonesia (IDN), South Korea (KOR), Malaysia (MYS), the Philippines (PHL), Singapore (SGP), Taiwan (TAI), Thailand (THA), Argentina (ARG), Brazil (BRA), Chile (CHL), Mexico (MEX), Turkey (TUR).
#
# The paper prints its tables sideways, and a machine reading of them is only partly legible. We compare with the cells that could be placed for certain: most of the diagonal of Tables A.1 to A.3, the first column of Table A.1, and seven columns of Table A.4. These cells are model-transcribed, and five of them had to be turned the right way up.
#
# ## The full-sample tables
#
# Each table comes from a VAR with two lags and a constant, at a horizon of 10 weeks. The paper calls the Cholesky decomposition OVD, and the generalized one GVD.

# %%
fits = {"returns": sp.VAR(returns, lags=2).fit(), "volatility": sp.VAR(volatility, lags=2).fit()}
designs = {
    "A.1": ("returns", "cholesky"),
    "A.2": ("returns", "generalized"),
    "A.3": ("volatility", "cholesky"),
    "A.4": ("volatility", "generalized"),
}
tables = {k: fits[series].spillovers(10, rule) for k, (series, rule) in designs.items()}

# %% tags=["hide-input"]
for number, (series, rule) in designs.items():
    claim, result = f"dy-table-a{number[-1]}", tables[number]
    page.table(
        result.summary(),
        f"Table {number}",
        f"Weekly {series}, {rule.replace('chol', 'Chol')} decomposition, in percent. Rows receive and columns send. "
        f"Published cells are in brackets. The index, in the corner, is {result.total:.2f}.",
        published=page.published(claim).unstack(),
        tab=f"Table {number}",
    )
    page.judge(claim, result.table)

# %% [markdown]
# For returns, the Cholesky index is {eval}`f"{tables['A.1'].total:.2f}"` and the generalized one {eval}`f"{tables['A.2'].total:.2f}"`. For volatility they are {eval}`f"{tables['A.3'].total:.2f}"` and {eval}`f"{tables['A.4'].total:.2f}"`. The data and the VAR are the same in each pair, so the whole gap comes from the treatment of shocks that arrive in the same week.
#
# A picture shows where it lies. Placed first, the United States is credited with everything that it shares with the others within the week.

# %% tags=["hide-input"]
for number in ("A.1", "A.2"):
    name = tables[number].identification.capitalize()
    page.figure(
        tables[number].plot(),
        f"Table {number} as a heat map",
        f"{name} shares of weekly returns. The United States sends {tables[number].to_others['US']:.0f} points in all.",
        alt=f"Heat map of the {name} shares among 19 stock markets.",
        tab=name,
    )

# %% tags=["hide-input"]
own = pd.DataFrame({k: np.diag(result.table) for k, result in tables.items()}, returns.columns)
smaller = {"returns": own["A.2"] < own["A.1"], "volatility": own["A.4"] < own["A.3"]}
page.judge(
    "dy-own-shares",
    {series: f"{flags.sum()} of {len(flags)} markets" for series, flags in smaller.items()},
    holds=all(flags.all() for flags in smaller.values()),
)
cross = pd.DataFrame({k: result.shares[0][~np.eye(19, dtype=bool)] for k, result in tables.items()})
larger = {"returns": cross["A.2"] > cross["A.1"], "volatility": cross["A.4"] > cross["A.3"]}
page.judge(
    "dy-cross-shares",
    {series: f"{flags.sum()} of {len(flags)} cells" for series, flags in larger.items()},
    holds=all(flags.mean() > 0.5 for flags in larger.values()),
)
pattern = cross["A.1"].corr(cross["A.2"])
page.judge("dy-cross-pattern", pattern, holds=pattern >= 0.9)

# %% [markdown]
# The cross shares of Tables A.1 and A.2 have a correlation of only {eval}`f"{pattern:.2f}"`, or {eval}`f"{cross['A.1'].corr(cross['A.2'], 'spearman'):.2f}"` by rank. Cholesky piles the shares into its first columns, and the generalized rule spreads them out.
#
# Generalized own shares are the smaller ones in most markets. The exceptions, for volatility, are {eval}`list(own.index[~smaller["volatility"]])`, and the paper's own tables show them too. Both come right after the United States and the United Kingdom in the Cholesky order, which hands those two everything that the four have in common.
#
# ### Why Table A.3 differs
#
# A horizon of 10 can mean 10 terms of the moving average, $h = 0, \dots, 9$, or 11, $h = 0, \dots, 10$. This book sums 10. The paper's equations (2) and (3) sum 11. We can ask which count each printed table fits.

# %% tags=["hide-input"]
gaps = pd.DataFrame(
    index=[f"Table {k}" for k in designs], columns=["10 terms", "11 terms"], dtype=float
)
for number, (series, rule) in designs.items():
    printed = page.published(f"dy-table-a{number[-1]}")
    for terms in (10, 11):
        ours = fits[series].spillovers(terms, rule).pairwise.stack()
        gaps.loc[f"Table {number}", f"{terms} terms"] = (ours - printed).abs().max()
gap_at_ten = gaps.loc["Table A.3", "10 terms"]
eleven = fits["volatility"].spillovers(11, "cholesky")
page.table(
    gaps,
    "Diagnosis",
    "The largest gap to a published cell, in points. Rounding alone gives up to 0.05.",
    decimals=3,
)

# %% [markdown]
# Returns have so little memory that the extra term does not show. Volatility is persistent, and there it does: Table A.3 needs 11 terms and Table A.4 needs 10. No single count fits both, so the two printed tables seem to come from different counts. We judge all four at 10.
#
# ## Spillovers over time
#
# The rolling indices refit the VAR on windows of 200 weeks. As the paper does for Figure A.3, we leave out the windows whose VAR is unstable.

# %%
rolling = {
    "returns": sp.RollingVAR(returns, lags=2, window=200).fit(),
    "volatility": sp.RollingVAR(volatility, lags=2, window=200).fit(),
}


def indices(fit, horizon):
    """Both indices by date, with gaps at the unstable windows."""
    rules = {"Cholesky": "cholesky", "Generalized": "generalized"}
    totals = {name: fit.spillovers(horizon, rule).total for name, rule in rules.items()}
    return pd.DataFrame(totals).where(fit.stable, axis=0)


weekly = {series: indices(fit, 10) for series, fit in rolling.items()}


# %% tags=["hide-input"]
def two_panels(frames):
    figure, axes = plt.subplots(2, figsize=(8, 5.4), sharex=True, sharey=True)
    for ax, (title, frame) in zip(axes, frames.items(), strict=True):
        sp.plots.index_plot(frame, ax=ax)
        ax.set_title(title)
        ax.label_outer()
    axes[1].get_legend().remove()
    return figure


def gap(frame):
    return (frame["Generalized"] - frame["Cholesky"]).dropna()


page.figure(
    two_panels({"(a) Returns": weekly["returns"], "(b) Volatility": weekly["volatility"]}),
    "Figure A.1",
    "Weekly spillovers at a horizon of 10 weeks. Returns drift upward; volatility jumps when a crisis enters the window, and drops when it leaves.",
    alt="Two panels of rolling indices, 1995 to 2007. The return indices rise slowly, and the volatility indices move in steps.",
)

least = {f"least gap, {series}": gap(frame).min() for series, frame in weekly.items()}
page.judge("dy-always-higher", least, holds=min(least.values()) > 0)
alike = {series: frame.corr().iloc[0, 1] for series, frame in weekly.items()}
page.judge("dy-weekly-dynamics", alike, holds=min(alike.values()) >= 0.9)

path = weekly["returns"]["Cholesky"].dropna()
trend = np.polyfit((path.index - path.index[0]).days / 365.25, path, 1)[0]
jump = {series: frame["Cholesky"].dropna().diff().max() for series, frame in weekly.items()}
page.judge(
    "dy-drift-and-bursts",
    {"trend of returns, a year": trend} | {f"largest rise, {k}": v for k, v in jump.items()},
    holds=trend > 0 and jump["volatility"] >= 2 * jump["returns"],
)

# %% [markdown]
# Of the {eval}`len(weekly["returns"])` windows, {eval}`(~rolling["volatility"].stable).sum()` are unstable for volatility and {eval}`(~rolling["returns"].stable).sum() or "none"` for returns.
#
# ### A shorter horizon

# %%
short = indices(rolling["volatility"], 2)

# %% tags=["hide-input"]
page.figure(
    two_panels({"(a) Horizon of 2 weeks": short, "(b) Horizon of 10 weeks": weekly["volatility"]}),
    "Figure A.2",
    "Weekly volatility spillovers. A shorter horizon lowers both indices and keeps their shape.",
    alt="Two panels of the rolling volatility indices, at horizons of 2 and 10 weeks, with the same steps.",
)
mean_gap = {"mean gap at 2": gap(short).mean(), "at 10": gap(weekly["volatility"]).mean()}
page.judge("dy-short-horizon", mean_gap, holds=0 < mean_gap["mean gap at 2"] < mean_gap["at 10"])

# %% [markdown]
# At 2 weeks the generalized index is on average {eval}`mean_gap["mean gap at 2"]` points above the Cholesky one, and at 10 weeks {eval}`mean_gap["at 10"]`. That is the opposite of the paper's remark, if it compares the two horizons. The decompositions disagree about the week of impact, and that week is half of a two-week horizon. The remark would hold as a comparison with the returns of Figure A.1, where the gap averages {eval}`gap(weekly["returns"]).mean()` points.
#
# ### Other Cholesky orders
#
# There are about $10^{17}$ orders of 19 markets. The paper tries the 18 that move the first market to the end, one after another, and 50 at random. Our rotated range also holds the original order. The paper's random orders are not reported, so ours are different ones.

# %%
rotated = sp.order_range(rolling["volatility"], horizon=10, orders="rotated")
shuffled = sp.order_range(rolling["volatility"], horizon=10, orders="random", count=50, seed=0)

# %% tags=["hide-input"]
stable = rolling["volatility"].stable
figure, axes = plt.subplots(2, figsize=(8, 5.4), sharex=True, sharey=True)
panels = {"(a) Rotated orders": rotated, "(b) 50 random orders": shuffled}
for ax, (title, spread) in zip(axes, panels.items(), strict=True):
    spread = spread.where(stable, axis=0)
    sp.plots.index_plot(spread["median"], ax=ax)
    ax.fill_between(spread.index, spread["min"], spread["max"], alpha=0.3, lw=0)
    ax.set_title(title)
    ax.label_outer()
page.figure(
    figure,
    "Figure A.3",
    "The Cholesky index of weekly volatility: its median and range over the orders. The order shifts the level by a few points, and leaves the story alone.",
    alt="Two panels with a narrow band around the volatility index.",
)
width = {title: (s["max"] - s["min"])[stable].mean() for title, s in panels.items()}

# %% [markdown]
# The range is on average {eval}`width["(a) Rotated orders"]` points wide over the rotations, and {eval}`width["(b) 50 random orders"]` over the random orders. Either is only a sample of the orders, and {cite:t}`klossner2014` show how to find the exact range. Only the *total* is this robust to the order. Who sends depends on it far more: in Table A.3 the United States sends {eval}`f"{tables['A.3'].to_others['US']:.0f}"` points, and with the order reversed {eval}`f"{fits['volatility'].spillovers(10, sp.Cholesky(list(volatility)[::-1])).to_others['US']:.0f}"`.
#
# ## Daily volatility
#
# The same model on windows of 200 days gives the index that the {doc}`next chapter <../bootstrap_events/lesson>` tests for events. Diebold and Yilmaz do not state their daily model, and the paper reports that its own index sits at a slightly different level from theirs. We follow the paper.

# %%
days = sp.RollingVAR(daily, lags=2, window=200).fit()
by_day = {horizon: indices(days, horizon) for horizon in (2, 10)}

# %% tags=["hide-input"]
page.figure(
    two_panels({"(a) Horizon of 2 days": by_day[2], "(b) Horizon of 10 days": by_day[10]}),
    "Figure 2",
    f"Daily volatility spillovers, without the {(~days.stable).sum()} unstable windows of {len(days.dates):,}. "
    "The index jumps in late 1997, in September 2001, in May 2006 and in August 2007.",
    alt="Two panels of daily rolling indices, 1997 to 2007, with sudden jumps and plateaus.",
)
alike = {f"horizon {h}": frame.corr().iloc[0, 1] for h, frame in by_day.items()}
page.judge("dy-daily-dynamics", alike, holds=min(alike.values()) >= 0.9)
least = {f"least gap, horizon {h}": gap(frame).min() for h, frame in by_day.items()}
page.judge("dy-daily-bound", least, holds=min(least.values()) >= 0)
crossed = (days.spillovers(10, "cholesky").total > days.spillovers(10).total).sum()

# %% [markdown]
# The Cholesky index lies below the generalized one in every window shown. That is no theorem: at 10 days it lies above in {eval}`crossed` of the unstable windows.
#
# Notice the plateaus. A jump is often followed by a drop 200 days later, when nothing happened except that the same day left the window. The chapter on {doc}`time-varying models <../multiple_shocks/lesson>` removes that artefact.
#
# ## The 2012 table: four asset classes
#
# {cite:t}`diebold2012` introduced the generalized index and the directional measures, on the daily volatility of US stocks, bonds, commodities and the dollar. The model is a VAR(4) in log variances, at a horizon of 10 days. We take the published values from the R package `Spillover` {cite:p}`urbina`, which reprints the paper's Table 2, and not from the paper itself.

# %%
assets = np.log(sp.datasets.load_asset_classes())
result = sp.VAR(assets, lags=4).fit().spillovers(horizon=10)

# %% tags=["hide-input"]
page.table(
    result.summary(),
    "Table 2 (2012)",
    f"Generalized shares in percent, {assets.index[0]:%Y} to {assets.index[-1]:%Y}, with the package's in brackets.",
    decimals=2,
    published=page.published("dy-2012-table"),
)
page.judge("dy-2012-table", result.table)
page.judge("dy-2012-own", pd.Series(np.diag(result.table), result.names))
page.judge("dy-2012-total", result.total)

# %% [markdown]
# Only {eval}`result.total`% of the variance crosses between asset classes, far less than between stock markets. Stocks are the one net sender, by {eval}`result.net["Stocks"]` points.
