"""Numbers in prose: the {eval}`expression` role, evaluated in the page's own kernel."""

import re
from collections.abc import Sequence
from typing import Any

ROLE = re.compile(r"\{eval\}`([^`]+)`")


def as_prose(value: Any) -> str:
    """A value as a sentence holds it: one decimal, a date in words, a list joined by "and"."""
    import numpy as np
    import pandas as pd

    if isinstance(value, float | np.floating):
        if not np.isfinite(value):
            raise ValueError(f"A sentence would show {value}.")
        return f"{value:z.1f}".replace("-", "\N{MINUS SIGN}")
    if isinstance(value, pd.Timestamp):
        return f"{value.day} {value:%B %Y}"
    if isinstance(value, list | tuple | pd.Index):
        *first, last = [as_prose(item) for item in value] or ["none"]
        return f"{', '.join(first)} and {last}" if first else last
    return re.sub(r"(?<![\w-])-(?=\d)", "\N{MINUS SIGN}", str(value))


def emit(expressions: Sequence[str], namespace: dict[str, Any]) -> None:
    """Send the expressions' values from the kernel to the program that runs the page."""
    from IPython.display import display

    values = {text: as_prose(eval(f"({text})", namespace)) for text in expressions}
    display({"text/plain": ""}, raw=True, metadata={"values": values})


def filled(cell: Any) -> str:
    """A markdown cell's text with the values of its run in place of the roles."""
    values = cell.metadata.get("values", {})
    return ROLE.sub(lambda match: values.get(match[1], "\N{HORIZONTAL ELLIPSIS}"), cell.source)
