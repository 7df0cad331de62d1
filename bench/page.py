"""Puts blocks of Markdown between a page's markers."""

import sys
from pathlib import Path

END = "<!-- /bench -->"


def rewrite(page: Path, blocks: dict[str, str]) -> None:
    text = page.read_text(encoding="utf-8")
    for name, block in blocks.items():
        before, start, rest = text.partition(f"<!-- bench: {name} -->")
        old, end, after = rest.partition(END)
        if not end or "<!-- bench:" in old:
            sys.exit(f"{page} needs <!-- bench: {name} --> and then {END}")
        text = f"{before}{start}\n\n{block}\n\n{end}{after}"
    page.write_text(text, encoding="utf-8")
