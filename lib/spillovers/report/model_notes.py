"""What a report says about each kind of fitted model: its diagnostics and its papers."""

import warnings
from dataclasses import replace
from typing import Any

import pandas as pd

from spillovers.errors import SettingWarning
from spillovers.measures.result import Spillovers
from spillovers.measures.system import System
from spillovers.report.page import Report, Table
from spillovers.report.sections import MOST_SERIES, facts

_HEADING = "Diagnostics"
_PAPERS = {
    "weighted VAR": ["van_roest_2024"],
    "TVP-VAR": ["koop_korobilis_2013", "van_roest_2024"],
    "FAVAR": ["claeys_vasicek_2014"],
    "SVAR-GARCH": ["boeckelmann_stalla_bourdillon_2020"],
    "DCC": ["engle_2002"],
}


def describe_fit(report: Report, fit: Any, result: Spillovers, rule: Any = None) -> None:
    """Add the diagnostics of `fit` and of the draws behind `result`, and cite the method."""
    model = result.model.removeprefix("rolling ")
    report.cite(*_PAPERS.get(model, []))
    report.add(_HEADING, facts(fit.summary(), f"The fitted {result.model}."))
    if model == "TVP-VAR" and fit.settings["variant"] == "connectednessapproach":
        report.cite("antonakakis_2020")
    if model == "TVP-VAR":
        report.add(
            "The index",
            f"The filter starts from a VAR on the first {fit.settings['training rows']:,} rows, so "
            "the estimates within those rows have seen later data.",
        )
    if model == "FAVAR":
        _factors(report, fit)
    if model in ("SVAR-GARCH", "DCC"):
        garch = fit.garch.copy()
        if "constant" in garch:  # in the squared units of the data, so often tiny
            garch["constant"] = garch["constant"].map("{:.3g}".format)
        report.add(_HEADING, Table(garch, "GARCH(1,1) coefficients.", digits=3))
    if model == "SVAR-GARCH":
        _heteroskedasticity(report, fit, result)
    if result.diagnostics.get("converged") is False:
        report.alerts.append("The estimation did not converge, so these are not its estimates.")
    if result.identification.startswith("magnitude"):
        # A FAVAR's shocks are those of its independent columns.
        _sampler(report, (fit.var if model == "FAVAR" else fit).system, rule)
    if "windows" in result.diagnostics:
        _bootstrap(report, result)


def _factors(report: Report, fit: Any) -> None:
    if fit.singular:
        warnings.warn(
            "The factors are made from these same series, so they add no information: the shares "
            "among the series, rescaled to 100, are those of the plain VAR. The index counts the "
            "factors as series, and what they send and receive follows from how they are made. "
            "For factors that know more, add columns with --factor-panel.",
            SettingWarning,
            stacklevel=2,
        )
    caption = "Loadings of the principal factors, and the variance that they leave unexplained."
    report.add(_HEADING, Table(fit.factors.summary(), caption, digits=2))


def _heteroskedasticity(report: Report, fit: Any, result: Spillovers) -> None:
    if fit.identified:
        report.add(_HEADING, fit.verdict)
    else:
        report.alerts.append(fit.verdict)
        report.finding = (
            "These data do not show who sends and who receives: the tables below are one of many "
            "that fit them equally well, and are no finding."
        )
        for heading in ("The spillover table", "Senders and receivers", "The network", "Impacts"):
            if heading in report.sections:
                report.sections[heading].insert(0, "Not identified: do not interpret these.")
    report.add(
        _HEADING,
        Table(fit.tests, "Tests that no more shocks than the rank are heteroskedastic.", digits=3),
        Table(fit.optima, "The local maxima that the starts reached, best first.", digits=2),
    )
    errors = fit.std_errors["relative_impact"]
    if errors.notna().any(axis=None) and len(result.names) <= MOST_SERIES:
        caption = "Standard errors of the impacts, given the VAR and this local maximum."
        report.add("Impacts", Table(errors.rename_axis(None), caption, digits=2))


def _sampler(report: Report, system: System, rule: Any) -> None:
    report.cite("de_santis_zimic_2017")
    if rule.sampler == "uniform":
        sigma = pd.DataFrame(system.sigma[-1], system.names, system.names)
        mixing = replace(rule, draws=500).mixing(sigma)
        caption = (
            "Mixing of the uniform sampler, in four chains of 500 draws at the last date. An r hat "
            "below about 1.02 says that they agree."
        )
        report.add(_HEADING, facts(mixing.round(3), caption))


def _bootstrap(report: Report, result: Spillovers) -> None:
    windows = result.diagnostics["windows"]
    summary = {
        "scheme": result.diagnostics["scheme"],
        "bias correction": result.diagnostics["correction"],
        "mean bias of the index (points)": round(windows["bias"].mean(), 2),
        "unstable draws (%)": round(windows["unstable_draws"].mean(), 2),
        "dates without a band": int(windows["drawn_on"].isna().sum()),
    }
    report.add(_HEADING, facts(pd.Series(summary, dtype=object).dropna(), "The bootstrap."))
    if result.diagnostics["correction"] != "none":
        report.cite("greenwood_nimmo_2024", "kilian_1998")
