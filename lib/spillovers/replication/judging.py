"""A replication page: it judges its paper's claims and shows the verdicts."""

import os
from collections.abc import Iterable
from dataclasses import asdict
from html import escape
from typing import Any

import pandas as pd
from IPython.display import display

from spillovers.checks import check_names
from spillovers.replication import rules
from spillovers.replication.claims import Claim, load_ledger
from spillovers.replication.page import Page
from spillovers.replication.records import Findings
from spillovers.replication.scorecard import Standing, badge, claims_html, counts, standings, tally


class Replication(Page):
    """A `Page` with the ledger of `chapter`."""

    def __init__(self, chapter: str) -> None:
        super().__init__()
        self.ledger = load_ledger(chapter)
        self.findings: Findings = {}
        #: The reader's own file (`--data`, or `SPILLOVERS_SUPPLIED`), gaps kept as NaN, or None.
        self.supplied: pd.DataFrame | None = None
        if path := os.environ.get("SPILLOVERS_SUPPLIED"):
            from spillovers.io import read_file

            self.supplied = read_file(path, missing="keep").panel
        self._verdicts: Any = None

    def has(self, columns: Iterable[str]) -> bool:
        """Whether the reader's file has all of these columns."""
        return self.supplied is not None and set(columns) <= set(self.supplied.columns)

    def published(self, claim: str) -> Any:
        """A claim's published value or table, to show beside ours."""
        found = self._claim(claim)
        return found.table() if found.rule == "table" else found.published

    def judge(self, claim: str, value: Any, *, holds: bool | None = None) -> None:
        """Judge our value by the claim's rule, and show the verdict.

        For the rule "holds", `holds` is the outcome and `value` the numbers that decide it.
        """
        found = rules.judge(self._claim(claim), value, holds)
        self.findings[claim] = found
        row = self._standing(claim)
        ours = f"Ours: {escape(found.text)}."
        if row.note == "recorded":
            ours = (
                f"Ours: {escape(row.finding.text)} in the recorded full run, and "
                f"{escape(found.text)} in this thinned one."
            )
        html = (
            f'<p class="claim" id="claim-{claim}">{badge(row.finding.verdict, row.note)} '
            f"<b>{escape(row.claim.place)}.</b> {escape(row.claim.statement)}<br>"
            f"<small>Published: {escape(rules.published_text(row.claim))}. {ours}</small></p>"
        )
        facts = {"kind": "claim", "id": claim, "finding": asdict(found)}
        data = {"text/html": html, "text/plain": f"{claim}: {row.finding.verdict} ({found.text})"}
        display(data, raw=True, metadata={"spillovers": facts})
        if self._verdicts is not None:
            self._verdicts.update(**self._table())

    def verdict(self, claim: str) -> str:
        """The verdict that stands for a claim that was judged, or that cannot be."""
        return self._standing(claim).finding.verdict

    def count(self, verdict: str) -> int:
        """How many claims have this verdict so far."""
        return counts(self._standings())[verdict]

    def verdicts(self) -> None:
        """Show the table of verdicts. It fills itself in as later cells judge the claims."""
        table = self._table()
        self._verdicts = display(table.pop("obj"), display_id=True, **table)

    def _claim(self, name: str) -> Claim:
        check_names([name], self.ledger.claims, "claim")
        return self.ledger.claims[name]

    def _standings(self) -> list[Standing]:
        return standings(self.ledger, self.findings, self.profile, self.supplied is not None)

    def _standing(self, claim: str) -> Standing:
        return {row.claim.id: row for row in self._standings()}[claim]

    def _table(self) -> dict[str, Any]:
        rows = self._standings()
        state = " open" if len(rows) <= 12 else ""
        html = (
            f'<details class="verdicts" id="verdicts"{state}><summary>{len(rows)} claims: &nbsp; '
            f'{tally(rows)}</summary><div class="scroll">{claims_html(rows)}</div></details>'
        )
        data = {"text/html": html, "text/plain": str(counts(rows))}
        return {"obj": data, "raw": True, "metadata": {"spillovers": {"kind": "verdicts"}}}
