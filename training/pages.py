"""Markdown for the generated pages."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from zoo.reporting.wording import fixed
from zoo.utils.files import write_text

DOCS = Path(__file__).parents[1] / "docs"


def table(rows: Sequence[Mapping[str, Any]]) -> str:
    """Return rows as a Markdown table, with floats to three decimals."""
    headers = list(dict.fromkeys(key for row in rows for key in row))
    cells = [
        [fixed(cell) if isinstance(cell := row.get(key, ""), float) else str(cell) for key in headers] for row in rows
    ]
    return "\n".join(f"| {' | '.join(line)} |" for line in (headers, ["---"] * len(headers), *cells))


def replace_section(page: str, name: str, text: str) -> None:
    """Rewrite what stands between a page's ``<!-- name -->`` and ``<!-- end -->``, adding the section if it is new."""
    path, block = DOCS / page, f"<!-- {name} -->\n{text.strip()}\n<!-- end -->"
    old = path.read_text(encoding="utf-8")
    new, count = re.subn(rf"<!-- {name} -->.*?<!-- end -->", lambda _: block, old, flags=re.DOTALL)
    write_text(path, new if count else f"{old}\n{block}\n")
