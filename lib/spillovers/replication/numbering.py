"""A Sphinx extension that numbers exercises from 1 on each page, as the prose cites them."""

from typing import Any


def _restart(app: Any, env: Any) -> list[str]:
    for kinds in env.toc_fignumbers.values():
        exercises = kinds.get("exercise", {})
        for number, label in enumerate(sorted(exercises, key=exercises.get), start=1):
            exercises[label] = (number,)
    return []


def setup(app: Any) -> dict[str, bool]:
    """Run after Sphinx has given its book-wide numbers."""
    app.connect("env-get-updated", _restart, priority=900)
    return {"parallel_read_safe": True}
