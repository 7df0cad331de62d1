"""The results as Markdown."""

from collections.abc import Mapping
from typing import Any

from . import target
from .columns import Cell
from .results import BASELINE, Results
from .sample import Sample
from .sections import SECTIONS, Section

NOT_MEASURED = "Not measured."


def blocks(results: Results, references: Mapping[str, Any]) -> dict[str, str]:
    """Each section's tables by its name, and then the rows that miss the target."""
    samples = {name: _samples(section, results, references) for name, section in SECTIONS.items()}
    tables = {
        name: "\n\n".join(_table(columns, own) for columns in SECTIONS[name].tables)
        if own
        else NOT_MEASURED
        for name, own in samples.items()
    }
    return tables | {"target": _verdict(samples)}


def _samples(section: Section, results: Results, references: Mapping[str, Any]) -> list[Sample]:
    known = results.by_job
    return [
        Sample(row, [known[job.name] for job in row.jobs], references.get(row.task.case, {}))
        for row in section.rows
        if all(job.name in known for job in row.jobs)
    ]


def _table(columns: dict[str, Cell], samples: list[Sample]) -> str:
    rows = [["Case", *columns]]
    rows += [[sample.row.label, *(cell(sample) for cell in columns.values())] for sample in samples]
    heading, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([heading, "|---|" + "--:|" * len(columns), *body])


def _verdict(samples: dict[str, list[Sample]]) -> str:
    rows = [(name, sample) for name, own in samples.items() for sample in own]
    missed = [
        f"- `{name}`, {sample.row.label}: {'; '.join(reasons)}"
        for name, sample in rows
        if (reasons := list(target.misses(sample, SECTIONS[name].judged)))
    ]
    heading = "No baseline was measured."
    if any(BASELINE in r.figures | r.failures for _, sample in rows for r in sample.results):
        heading = f"{len(rows) - len(missed)} of {len(rows)} rows are {target.STATEMENT}."
        heading += " These are not:" if missed else ""
    measured = {sample.row for _, sample in rows}
    lacking = sum(row not in measured for section in SECTIONS.values() for row in section.rows)
    footing = f"Rows that were not measured: {lacking}." if lacking else ""
    return "\n\n".join(filter(None, [heading, "\n".join(missed), footing]))
