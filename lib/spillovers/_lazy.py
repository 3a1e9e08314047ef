"""Lazy exports, so that importing a package does not import numba, pandas or matplotlib."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def lazy_exports(
    package: str, modules: dict[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """Return `__getattr__`, `__dir__` and `__all__` for {module: "its public names"}."""
    home = {name: module for module, names in modules.items() for name in names.split()}

    def attribute(name: str) -> Any:
        if name not in home:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module = import_module(f"{package}.{home[name]}")
        is_package = home[name] == name and hasattr(module, "__path__")
        return module if is_package else getattr(module, name)

    return attribute, lambda: sorted(home), sorted(home)
