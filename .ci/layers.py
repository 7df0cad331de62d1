"""Fails if two sibling modules import each other, or if a solver library has I/O under it."""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]

SOLVERS = ("tailpact-rostering", "tailpact-routing", "tailpact-staffing")
NOT_UNDER_SOLVERS = r"^(tokio|tonic|prost|sqlx|axum|clap|csv|toml|calamine|tailpact-input-files)\b"
COMPANIES = {"airline-sar": "provider-msp", "provider-msp": "airline-sar"}


def imports(source: str) -> Iterator[Module]:
    """Every path in the file's top-level `use` items, with braces multiplied out."""
    for tree in re.findall(r"^(?:pub(?:\(.*\))? )?use ([^;]*);", source, re.MULTILINE):
        prefixes: list[Module] = [()]
        path: Module = ()
        for token in re.findall(r"\w+|[{},*]", re.sub(r" as \w+", "", tree) + ","):
            if token == "{":
                prefixes.append(prefixes[-1] + path)
            elif token not in ",}":
                path += (token,)
                continue
            elif path:
                yield prefixes[-1] + path
            if token == "}":
                prefixes.pop()
            path = ()


def cycle(src: Path) -> list[Module]:
    files = {
        tuple(
            p
            for p in file.relative_to(src).with_suffix("").parts
            if p not in ("mod", "lib", "main")
        ): file
        for file in src.rglob("*.rs")
        if "tests" not in file.relative_to(src).with_suffix("").parts and file.name != "main.rs"
    }

    def absolute(module: Module, path: Module) -> Module:
        if path[0] == "crate":
            return path[1:]
        ups = path.count("super")
        return module[: len(module) - ups] + path[ups:]

    used = {
        module: [absolute(module, path) for path in imports(file.read_text())]
        for module, file in files.items()
    }

    def home(path: Module) -> Module:
        """The module that an item comes from, through a parent that passes it on."""
        module = max((parent for parent in [*files, ()] if path[: len(parent)] == parent), key=len)
        name = path[len(module) : len(module) + 1]
        passed = [other for other in used.get(module, []) if other[-1:] == name and other != path]
        return home(passed[0]) if passed else module

    graph: dict[Module, set[Module]] = defaultdict(set)
    for module, paths in used.items():
        for other in map(home, paths):
            apart = [
                at for at, (one, two) in enumerate(zip(module, other, strict=False)) if one != two
            ]
            if apart:
                graph[module[: apart[0] + 1]].add(other[: apart[0] + 1])
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def under(package: str, edges: str) -> str:
    command = [
        "cargo",
        "tree",
        "--locked",
        "--prefix",
        "none",
        "--edges",
        edges,
        "--package",
        package,
    ]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def faults() -> Iterator[str]:
    for src in sorted([*Path().glob("*/src"), *Path().glob("*/*/src")]):
        if modules := cycle(src):
            yield f"{src}: " + " -> ".join("::".join(module) for module in modules)
    for solver in SOLVERS:
        for name in set(re.findall(NOT_UNDER_SOLVERS, under(solver, "no-dev"), re.MULTILINE)):
            yield f"{solver} has {name} under it"
    for company, other in COMPANIES.items():
        if f"/{other}" in under(company, "all"):
            yield f"{company} has a part of {other} under it"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
