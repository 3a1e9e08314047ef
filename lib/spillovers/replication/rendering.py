"""An executed notebook as Sphinx reads it: values in the prose, and captioned figures."""

import base64
import copy
from collections.abc import Iterator
from itertools import groupby
from pathlib import PurePosixPath
from typing import Any

import nbformat

from spillovers.replication.inline import filled


def raw_html(html: str) -> str:
    """HTML as a MyST block."""
    return f"```{{raw}} html\n{html}\n```"


def render(notebook: Any, name: str, heading: str) -> dict[str, bytes]:
    """The files of the page `name`, by path. `heading` is MyST that goes below the title."""
    notebook, images = copy.deepcopy(notebook), dict[str, bytes]()
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type == "markdown":
            cell.source = filled(cell)
            cell.metadata.pop("values", None)
        elif shown := [output for output in cell.outputs if _facts(output)]:
            cell.outputs = [output for output in cell.outputs if not _facts(output)]
            text = "\n\n".join(_blocks(shown, name, images))
            cells.append(nbformat.v4.new_markdown_cell(text, id=f"{cell.id}-shown"))
    title, _, rest = cells[0].source.partition("\n")
    cells[0].source = f"{title}\n\n{heading}\n\n{rest}"
    notebook.cells = cells
    return images | {f"{name}.ipynb": nbformat.writes(notebook).encode()}


def _facts(output: Any) -> dict[str, Any]:
    return dict(output.get("metadata", {}).get("spillovers", {}))


def _blocks(outputs: list[Any], name: str, images: dict[str, bytes]) -> Iterator[str]:
    outputs = [output for output in outputs if _facts(output)["kind"] != "caption"]
    # A verdict between two tabs must not split their set.
    if any(_facts(output).get("tab") for output in outputs):
        outputs.sort(key=lambda output: _facts(output)["kind"] == "claim")
    for tabbed, run in groupby(outputs, key=lambda output: bool(_facts(output).get("tab"))):
        blocks = [(_facts(output).get("tab"), _block(output, name, images)) for output in run]
        if not tabbed:
            yield from (block for _, block in blocks)
            continue
        yield "``````{tab-set}"
        for tab, members in groupby(blocks, key=lambda pair: pair[0]):
            yield "\n\n".join([f"`````{{tab-item}} {tab}", *(b for _, b in members), "`````"])
        yield "``````"


def _block(output: Any, name: str, images: dict[str, bytes]) -> str:
    facts = _facts(output)
    if facts["kind"] == "figure":
        path = f"{name}-{len(images) + 1}.png"
        images[path] = base64.b64decode(output.data["image/png"])
        alt = " ".join(facts["alt"].split()).replace('"', "'")
        options = f':alt: "{alt}"\n:width: {facts["width"]}px'
        return f"```{{figure}} {PurePosixPath(path).name}\n{options}\n\n{facts['caption']}\n```"
    html = output.data["text/html"]
    if facts["kind"] == "table":
        caption = f"```{{div}} table-caption\n{facts['caption']}\n```"
        return caption + "\n\n" + raw_html(f'<div class="scroll" tabindex="0">{html}</div>')
    return raw_html(html)
