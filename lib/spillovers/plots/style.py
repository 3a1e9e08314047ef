"""The one style of all figures, and the small helpers that they share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
import matplotlib.pyplot as plt
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

#: Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333", "#999999")
GREY = "#666666"
WIDTH = 8.0

_STYLE: dict[Any, Any] = {
    "figure.figsize": (WIDTH, 3.6),
    "figure.dpi": 110,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 9.5,
    "axes.prop_cycle": cycler(color=COLORS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.xmargin": 0.02,
    "figure.labelsize": 9.5,
    "grid.color": "#e8e8e8",
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "image.cmap": "Blues",
    "date.converter": "concise",
}

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def use_style() -> None:
    """Give the book's style to every later matplotlib figure."""
    mpl.rcParams.update(_STYLE)


def styled(draw: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Draw in the book's style, and leave the user's own settings as they were."""

    @wraps(draw)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        with mpl.rc_context(_STYLE):
            return draw(*args, **kwargs)

    return wrapper


def literal(name: Any) -> str:
    """A name as a label that matplotlib does not read as mathematics."""
    return str(name).replace("$", r"\$")


def canvas(ax: Axes | None, size: tuple[float, float] | None = None) -> tuple[Figure, Axes]:
    """The given axes with their figure, or new ones."""
    if ax is None:
        return plt.subplots(figsize=size)
    figure: Any = ax.figure
    return figure, ax


def time_axis(dates: pd.Index) -> pd.Index:
    """Row labels in a form that matplotlib can place."""
    return dates.to_timestamp() if isinstance(dates, pd.PeriodIndex) else dates
