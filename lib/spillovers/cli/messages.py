"""Printing, and the library's messages reworded for someone who types flags."""

import re
from collections.abc import Collection

import typer

from spillovers.cli.options import flag

_PHRASES = {
    "They are kept, and flagged in `stable`.": (
        "They are kept, and flagged: their shocks never die out, so their shares mean little. "
        "Look for an outlier near those dates; if there are many, use --diff or fewer lags."
    ),
    "Consider first differences.": "Consider --diff.",
    "Use first differences,": "Use --diff,",
    "block must be": "--block-length must be",
    "Raise `draws` and `burn_in`": "Raise `draws`",
    "Raise `burn_in`": "Try --sampler paper, or in Python a longer burn_in",
    ", or raise `tries`": "",
    ", and check with Magnitude.mixing": "",
}
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def echo(text: str, *, err: bool = False) -> None:
    """Print, without the control characters that a file could use to steer the terminal."""
    typer.echo(_CONTROL.sub("\ufffd", text), err=err)


def with_flags(message: str, settings: Collection[str]) -> str:
    """Turn `window must be`, `sampler="paper"` and the like into the flags of these settings."""
    for phrase, better in _PHRASES.items():
        message = message.replace(phrase, better)
    names = "|".join(settings)
    for pattern in (
        rf"^({names})()(?= must| \(|, if)",
        rf"`({names})()`",
        rf'(?<![\w-])({names})=(?:True|"([\w-]+)")',
        rf"(?<= )({names})=(\d+)(?= )",
    ):
        message = re.sub(pattern, lambda m: f"{flag(m[1])} {m[2] or ''}".rstrip(), message)
    return message
