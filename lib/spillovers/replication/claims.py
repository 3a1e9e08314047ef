"""The ledger: what each paper claims, and by which rule the claim is judged."""

import tomllib
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from spillovers.errors import BuildError
from spillovers.paths import book_root

RULES = ("share", "number", "date", "holds", "table")
BASES = ("own", "substitute", "open")


@dataclass(frozen=True)
class Claim:
    """One checkable statement. `docs/adding-a-paper.md` describes the fields."""

    id: str
    chapter: str
    place: str
    statement: str
    rule: str
    basis: str
    published: Any = None
    decimals: int = 1
    error: float = 0.0
    tolerance: float = 1e-6
    relative: float = 0.0
    thinned: bool = False
    needs: str = ""
    file: str = ""
    where: dict[str, Any] = field(default_factory=dict)
    keys: list[str] = field(default_factory=list)
    value: str = ""
    cells: str = "share"
    diagonal: bool = False
    partial: bool = False

    def __post_init__(self) -> None:
        if self.rule not in RULES or self.basis not in BASES or self.cells not in RULES[:2]:
            raise BuildError(f"Claim {self.id}: rule is one of {RULES}, and basis one of {BASES}.")
        if (not self.file) if self.rule == "table" else self.published is None:
            raise BuildError(f"Claim {self.id} needs a published value, or a file for a table.")

    def table(self) -> pd.DataFrame | pd.Series:
        """The published table: a frame from a wide file, or a Series by `keys` from a long one."""
        path = book_root() / "data" / "published" / self.file
        if not self.keys:
            return pd.read_csv(path, index_col=0)
        rows = pd.read_csv(path)
        for column, wanted in self.where.items():
            rows = rows[rows[column].isin(wanted if isinstance(wanted, list) else [wanted])]
        return rows.set_index(self.keys)[self.value]


@dataclass(frozen=True)
class Ledger:
    """A chapter's paper, the data files that its replication reads, and its claims by id.

    `columns` are regular expressions for the columns that it takes from a reader's own file.
    """

    chapter: str
    paper: str
    files: list[str]
    columns: list[str]
    claims: dict[str, Claim]


def load_ledger(chapter: str) -> Ledger:
    """Read `data/claims/CHAPTER.toml`."""
    path = book_root() / "data" / "claims" / f"{chapter}.toml"
    try:
        content = tomllib.loads(path.read_text(encoding="utf-8"))
        shared = {"chapter": chapter, "basis": content.get("basis")}
        claims = [Claim(**(shared | entry)) for entry in content["claim"]]
        about = content["paper"], content["files"], content.get("columns", [])
        ledger = Ledger(chapter, *about, {claim.id: claim for claim in claims})
    except (OSError, KeyError, TypeError, tomllib.TOMLDecodeError) as error:
        raise BuildError(f"The ledger of {chapter} cannot be read: {error!r}") from None
    if len(ledger.claims) < len(claims):
        raise BuildError(f"Two claims of {chapter} have the same id.")
    return ledger
