"""Writing a file so that a failure leaves the earlier one whole."""

import os
import secrets
from pathlib import Path


def write_atomic(path: str | Path, content: bytes | str) -> None:
    """Write beside `path`, then rename. Text is UTF-8 with the line ends that it has."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        with partial.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
