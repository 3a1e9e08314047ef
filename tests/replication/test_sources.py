"""The book's own pages, ledgers and records agree with each other."""

import re

import nbformat
import pytest
from nbclient import NotebookClient

from spillovers.datasets.files import manifest
from spillovers.replication import contents, course, inline, records
from spillovers.replication.claims import load_ledger
from spillovers.replication.execution import findings_of

PAGES = contents.sources()
LESSONS = [page for page in PAGES if page.kind == "lesson"]


def by_name(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@by_name(PAGES)
def test_script_and_notebook_have_not_drifted_apart(page):
    def cells(notebook):
        return [(c.cell_type, c.source, c.metadata.get("tags", [])) for c in notebook.cells]

    notebook = nbformat.read(page.notebook, 4)
    assert cells(notebook) == cells(page.read())
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            assert set(inline.ROLE.findall(cell.source)) <= set(cell.metadata.get("values", {}))
    assert not re.search(r"/(home|root|tmp|Users|work)/\w+/|site-packages", str(notebook))


def test_recorded_notebooks_stay_small():
    sizes = [page.notebook.stat().st_size for page in PAGES]
    assert sum(sizes) < 25e6
    assert max(sizes) < 5e6


@pytest.mark.parametrize("chapter", contents.chapters())
def test_every_claim_is_recorded_under_both_profiles(chapter):
    ledger = load_ledger(chapter)
    testable = {name for name, claim in ledger.claims.items() if not claim.needs}
    for profile in records.PROFILES:
        assert set(records.recorded_findings(chapter, profile)) == testable
    shown = findings_of(contents.Source(f"chapters/{chapter}/replication").recorded())
    assert shown == records.recorded_findings(chapter, "paper")
    assert set(ledger.files) <= set(manifest().index)


def test_claim_ids_are_unique_in_the_book():
    ids = [name for chapter in contents.chapters() for name in load_ledger(chapter).claims]
    assert len(ids) == len(set(ids))


@by_name(LESSONS)
def test_a_students_notebook_has_exercises_but_no_solutions_and_runs(page, tmp_path):
    lesson = page.recorded()
    notebook = course.for_students(lesson)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    assert prose.count("### Exercise") == code.count("# Your answer") >= 4
    assert not re.search(r"```\{|\{\w+[:\w]*\}`|Solution", prose)
    first = next(k for k, cell in enumerate(lesson.cells) if "{solution-start}" in cell.source)
    assert next(c.source for c in lesson.cells[first:] if c.cell_type == "code") not in code
    env = {"SPILLOVERS_DATA": "", "SPILLOVERS_CACHE": str(tmp_path), "SPILLOVERS_JOBS": "1"}
    notebook.cells.insert(0, nbformat.v4.new_code_cell(f"import os; os.environ.update({env})"))
    NotebookClient(notebook).execute(cwd=tmp_path)
    assert any(
        "image/png" in o.get("data", {}) for c in notebook.cells for o in c.get("outputs", [])
    )
