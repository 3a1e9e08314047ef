"""`spillovers analyze`: its flags, and which of them apply to which model."""

from typing import Annotated

from spillovers.cli import options
from spillovers.cli.command import Run, file_command
from spillovers.cli.options import DRAWS, OUTPUT, option
from spillovers.errors import SettingError

MODELS = ("var", "rolling", "weighted", "tvp", "favar", "svar-garch", "dcc")
IDENTIFICATIONS = ("generalized", "cholesky", "symmetric", "magnitude")
#: The models whose residuals can be resampled.
RESAMPLED = ("var", "rolling")

_MODEL_FLAGS = {
    "window": ("rolling", "favar"),
    "step": ("rolling", "favar"),
    "decay": ("weighted",),
    "training": ("weighted", "tvp"),
    "forgetting": ("tvp",),
    "variant": ("tvp",),
    "factors": ("favar",),
    "factor_panel": ("favar",),
    "starts": ("svar-garch",),
}
_RULE_FLAGS = {
    "order": "cholesky",
    "sampler": "magnitude",
    "bound": "magnitude",
    "leading": "magnitude",
    "standardize": "magnitude",
}
_MODEL, _RULE = "Settings of one model", "Settings of one identification"


@file_command(title="Spillover analysis", writes=["table.csv", "total.csv"])
def analyze(
    run: Run,
    model: Annotated[str, option(", ".join(MODELS) + ".", None, "NAME")] = "var",
    identification: Annotated[
        str, option(", ".join(IDENTIFICATIONS) + ".", None, "NAME")
    ] = "generalized",
    lags: options.Lags = "2",
    max_lags: Annotated[int | None, option("Most lags that a criterion tries.", None, "P")] = None,
    constant: Annotated[bool, option("Include a constant in the VAR.")] = True,
    horizon: options.Horizon = 10,
    block: Annotated[
        list[str] | None, option("Series that one shock hits together. Repeats.", None, "NAME=A,B")
    ] = None,
    window: Annotated[
        int | None, option("rolling (200), favar: rows in a window, lags included.", _MODEL, "N")
    ] = None,
    step: Annotated[int, option("rolling, favar: rows between windows.", _MODEL, "N")] = 1,
    decay: Annotated[float, option("weighted: the weight of the row before.", _MODEL, "X")] = 0.995,
    training: Annotated[
        int | None, option("weighted (200), tvp (250): rows to start from.", _MODEL, "N")
    ] = None,
    forgetting: Annotated[
        tuple[float, float], option("tvp: for coefficients and covariance.", _MODEL, "K1 K2")
    ] = (0.99, 0.98),
    variant: Annotated[
        str, option("tvp: equations or connectednessapproach.", _MODEL, "NAME")
    ] = "equations",
    factors: Annotated[str, option("favar: how many, or map for Velicer's.", _MODEL, "N")] = "1",
    factor_panel: Annotated[
        str | None, option("favar: more columns to make the factors from.", _MODEL, "A,B")
    ] = None,
    starts: Annotated[int, option("svar-garch: starting points to try.", _MODEL, "N")] = 20,
    order: Annotated[
        str | None, option("cholesky: the order. Default: the columns'.", _RULE, "A,B")
    ] = None,
    sampler: Annotated[str, option("magnitude: uniform or paper.", _RULE, "NAME")] = "uniform",
    bound: Annotated[float, option("magnitude: most impact on others.", _RULE, "X")] = 1.0,
    leading: Annotated[
        str | None, option("magnitude: series that do not react on impact.", _RULE, "A,B")
    ] = None,
    standardize: Annotated[
        bool, option("magnitude: compare in standard deviations.", _RULE, None, "--standardize")
    ] = False,
    draws: Annotated[
        int | None, option("Bands for var and rolling; rotations for magnitude.", DRAWS, "N")
    ] = None,
    level: options.Level = 90,
    scheme: Annotated[
        str, option("Bootstrap: residual, parametric, block; none for magnitude.", DRAWS, "NAME")
    ] = "residual",
    block_length: Annotated[int | None, option("Rows in a resampled block.", DRAWS, "N")] = None,
    correction: Annotated[
        str, option("Bias correction: paper, double or none.", DRAWS, "NAME")
    ] = "paper",
    unstable_windows: Annotated[
        str, option("Their bands: skip, carry the last, or draw.", DRAWS, "RULE")
    ] = "skip",
    seed: options.Seed = 0,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    events: Annotated[
        str | None, option("Dates to mark on the index, each with any =LABEL.", OUTPUT, "D1,D2")
    ] = None,
    full: Annotated[
        bool, option("Write every measure at every date, however many.", OUTPUT, None, "--full")
    ] = False,
) -> None:
    """Measure the spillovers among the series in a file, and write a report."""
    from spillovers.checks import check_choice
    from spillovers.cli.analysis import Analysis

    model = run.settings["model"] = check_choice("model", model.lower(), MODELS)
    identification = check_choice("identification", identification.lower(), IDENTIFICATIONS)
    run.settings["identification"] = identification
    _refuse_for_model(run, model, rolling=model == "rolling" or window is not None)
    _refuse_for_rule(run, model, identification)
    if identification == "magnitude" and draws is None:
        fixed = model in ("var", "favar") and window is None
        run.settings["draws"] = 1000 if fixed else 200
    if draws == 0 and identification == "magnitude":
        raise SettingError("Magnitude restrictions need draws. Give --draws a positive number.")
    Analysis(run).carry_out()


def _refuse_for_model(run: Run, model: str, rolling: bool) -> None:
    for name, models in _MODEL_FLAGS.items():
        if model not in models:
            owners = " or ".join(f"--model {one}" for one in models)
            run.refuse(name, because=f"it belongs to {owners}, and the model is {model}")
    if not rolling:
        run.refuse("step", because="without --window there is one estimate")
        if model in ("var", "favar"):
            run.refuse("events", because="a fixed model has no path to mark. Try --model rolling")
    if isinstance(run.settings["lags"], int):
        run.refuse("max_lags", because="it needs --lags aic, bic or hq")
    if model == "svar-garch":
        run.refuse("identification", because="svar-garch is identified by changing variances")


def _refuse_for_rule(run: Run, model: str, identification: str) -> None:
    for name, owner in _RULE_FLAGS.items():
        if identification != owner:
            run.refuse(name, because=f"it belongs to --identification {owner}")
    bootstrap = ["scheme", "block_length", "correction", "unstable_windows"]
    if model not in RESAMPLED:
        only = "the bootstrap is for --model var and --model rolling"
        run.refuse(*bootstrap, because=only)
        if identification != "magnitude":
            others = (
                "Its report has standard errors of the impacts"
                if model == "svar-garch"
                else "It draws only under --identification magnitude"
            )
            run.refuse("draws", "level", because=f"{only}, so {model} has no bands. {others}")
    elif identification == "magnitude":
        reason = "magnitude restrictions keep every draw, and correct none"
        run.refuse("correction", "unstable_windows", because=reason)
    elif not run.settings["draws"]:
        run.refuse("level", *bootstrap, because="there are no bands without --draws")
    if run.settings.get("scheme") != "block":
        run.refuse("block_length", because="it belongs to --scheme block")
