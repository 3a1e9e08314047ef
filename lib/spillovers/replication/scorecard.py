"""The verdict that stands for each claim, and the scorecard as JSON, text and HTML."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from spillovers.replication.claims import Claim, Ledger
from spillovers.replication.records import Findings, recorded_findings
from spillovers.replication.rules import VERDICTS, Finding, published_text, published_value
from spillovers.versions import versions


@dataclass(frozen=True)
class Standing:
    """A claim with the finding that decides it. `note` says if that is not from this run."""

    claim: Claim
    finding: Finding
    note: str = ""


Scorecard = Mapping[str, Sequence[Standing]]


def standings(
    ledger: Ledger, findings: Findings | None, profile: str, supplied: bool = False
) -> list[Standing]:
    """A chapter's verdicts. Without `findings`, and for thinned claims, the recorded ones stand."""
    recorded = recorded_findings(ledger.chapter, "paper")
    rows = []
    for name, claim in ledger.claims.items():
        thinned = claim.thinned and profile == "quick"
        if name in recorded and (findings is None or (thinned and not supplied)):
            rows.append(Standing(claim, recorded[name], "recorded"))
        elif findings is not None and name in findings:
            rows.append(Standing(claim, findings[name], "thinned" if thinned else ""))
        elif claim.needs:
            rows.append(Standing(claim, Finding(None, f"needs {claim.needs}", "not testable")))
    return rows


def counts(rows: Iterable[Standing]) -> dict[str, int]:
    """How many claims have each verdict."""
    counted = Counter(row.finding.verdict for row in rows)
    return {verdict: counted[verdict] for verdict in VERDICTS}


def as_json(scorecard: Scorecard, profile: str) -> str:
    """The content of `scorecard.json`."""
    claims: list[dict[str, Any]] = [
        {
            "id": row.claim.id,
            "chapter": row.claim.chapter,
            "place": row.claim.place,
            "published": published_value(row.claim),
            "replicated": row.finding.value,
            "verdict": row.finding.verdict,
            "statement": row.claim.statement,
            "summary": row.finding.text,
            "note": row.note,
        }
        for rows in scorecard.values()
        for row in rows
    ]
    content = {"format": 1, "profile": profile, "versions": versions(), "claims": claims}
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def as_text(scorecard: Scorecard) -> str:
    """The counts by chapter, for a terminal."""
    lines = [f"{'chapter':<24}" + "".join(f"{verdict:>14}" for verdict in VERDICTS)]
    everything = {"all": [row for rows in scorecard.values() for row in rows]}
    for chapter, rows in (dict(scorecard) | (everything if len(scorecard) > 1 else {})).items():
        lines.append(f"{chapter:<24}" + "".join(f"{n:>14}" for n in counts(rows).values()))
    return "\n".join(lines)


def badge(verdict: str, note: str = "") -> str:
    """A verdict as a coloured label."""
    mark = f' <span class="verdict-note">{note}</span>' if note else ""
    return f'<span class="verdict {verdict.replace(" ", "-")}">{verdict}</span>{mark}'


def claims_html(rows: Iterable[Standing], page: str = "") -> str:
    """A table of claims, each linked to the place on `page` where it is judged."""
    lines = []
    for row in rows:
        claim, tested = row.claim, row.finding.verdict != "not testable"
        anchor = f"claim-{claim.id}" if tested else "verdicts"
        lines.append(
            f'<tr><td><a href="{page}#{anchor}">{escape(claim.place)}</a>. '
            f"{escape(claim.statement)}</td><td>{escape(published_text(claim))}</td>"
            f"<td>{escape(row.finding.text)}</td>"
            f"<td>{badge(row.finding.verdict, row.note)}</td></tr>"
        )
    head = "".join(f"<th>{name}</th>" for name in ("Claim", "Published", "Ours", "Verdict"))
    body = "\n".join(lines)
    return f'<table class="claims"><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>'


def tally(rows: Iterable[Standing]) -> str:
    """The counts in a line of labels."""
    parts = [f"{n}&nbsp;{badge(verdict)}" for verdict, n in counts(rows).items() if n]
    return " &nbsp; ".join(parts)
