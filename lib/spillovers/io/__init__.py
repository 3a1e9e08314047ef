"""Reading a user's file of time series, and writing outputs safely."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spillovers.io.names import match_names
    from spillovers.io.reading import Reading, read_file, read_panel

__all__ = ["Reading", "match_names", "read_file", "read_panel"]


def __getattr__(name: str) -> Any:
    # Lazy, so that writing a file does not load pandas and Arrow.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "names" if name == "match_names" else "reading"
    return getattr(import_module(f"{__name__}.{module}"), name)
