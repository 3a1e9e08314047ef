"""Notebooks to take away: plain Markdown for JupyterLab, and students' copies of the lessons."""

import copy
import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any

import nbformat

from spillovers.paths import book_root
from spillovers.replication.inline import filled

_SOLUTION = re.compile(r"(?ms)^(`{3,}|:{3,})\{solution\}.*?^\1[ \t]*$")
_GATE = re.compile(r"(?ms)^(`{3,}|:{3,})\{solution-(start|end)\}.*?^\1[ \t]*$")
_DIRECTIVE = re.compile(r"(?ms)^(`{3,}|:{3,})\{([\w-]+)\}[ \t]*([^\n]*)\n(.*?)^\1[ \t]*$")


def for_jupyter(notebook: Any) -> Any:
    """The notebook with its prose in the Markdown that JupyterLab shows without extensions."""
    notebook, authors = copy.deepcopy(notebook), _authors()
    exercises = 0

    def directive(match: re.Match[str]) -> str:
        nonlocal exercises
        _, kind, title, body = match.groups()
        body = _DIRECTIVE.sub(directive, re.sub(r"\A(:[\w-]+:.*\n)*", "", body)).strip()
        if kind == "math":
            return f"$$\n{body}\n$$"
        if kind.endswith("-end"):
            return ""
        if kind.startswith("exercise"):
            exercises += 1
            return f"### Exercise {exercises}{': ' if title else ''}{title}\n\n{body}"
        title = "Solution" if kind.startswith("solution") else title or kind.capitalize()
        return f"**{title}.** {body}"

    def citation(match: re.Match[str]) -> str:
        return "; ".join(authors.get(key.strip(), key) for key in match[1].split(","))

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            text = _DIRECTIVE.sub(directive, filled(cell))
            text = re.sub(r"\{cite[:\w]*\}`([^`]+)`", citation, text)
            text = re.sub(r"\$\$ *\(([\w-]+)\)", r"$$ (equation `\1`)", text)
            text = re.sub(r"\{eq\}(`[^`]+`)", r"\1", text)
            text = re.sub(r"\{[\w:]+\}`~?([^`<]+?)\s*(<[^`>]+>)?`", r"\1", text)
            cell.source = re.sub(r"(?m)^\([\w-]+\)=\n", "", text).strip()
            cell.metadata.pop("values", None)
    notebook.cells = [cell for cell in notebook.cells if cell.source]
    return notebook


def for_students(notebook: Any) -> Any:
    """A lesson without outputs, and with an empty cell in place of each solution."""
    notebook = copy.deepcopy(notebook)
    cells, solving = [], False
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
            cells += [] if solving else [cell]
            continue
        text, position = _SOLUTION.sub("", cell.source), 0
        for gate in [*_GATE.finditer(text), None]:
            if not solving:
                prose = text[position : gate.start() if gate else None]
                cells.append(nbformat.v4.new_markdown_cell(prose, metadata=cell.metadata))
            if gate:
                solving, position = gate[2] == "start", gate.end()
                cells += [nbformat.v4.new_code_cell("# Your answer")] if solving else []
    notebook.cells = copy.deepcopy(cells)
    for number, cell in enumerate(notebook.cells):
        cell.id, cell.metadata = f"cell-{number}", copy.deepcopy(cell.metadata)
    return for_jupyter(notebook)


def student_archive(lessons: Mapping[str, Any]) -> bytes:
    """A zip of the students' notebooks, from the executed lessons by chapter."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for week, (chapter, notebook) in enumerate(lessons.items(), start=1):
            entry = zipfile.ZipInfo(f"spillovers-course/week{week}_{chapter}.ipynb")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, nbformat.writes(for_students(notebook)), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _authors() -> dict[str, str]:
    from pybtex.database import parse_file

    cited = {}
    for key, entry in parse_file(book_root() / "book" / "references.bib").entries.items():
        people = entry.persons.get("author", [])
        names = [" ".join(p.prelast_names + p.last_names).strip("{}") for p in people] or [key]
        who = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
        cited[key] = f"{who} ({entry.fields.get('year', '')})"
    return cited
