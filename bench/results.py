"""The raw results: one line for each job, with both builds, saved as soon as it ends."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

Figures = dict[str, float]

MEASURED = "measured"
BASELINE = "baseline"


@dataclass
class Result:
    job: str
    # Both are by build.
    figures: dict[str, Figures] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)


class Results:
    def __init__(self, folder: Path) -> None:
        self._file = folder / "results.jsonl"
        lines = self._file.read_text().splitlines() if self._file.exists() else []
        self.by_job = {line["job"]: Result(**line) for line in map(json.loads, lines)}

    def add(self, result: Result) -> None:
        with self._file.open("a") as file:
            file.write(json.dumps(asdict(result)) + "\n")
        self.by_job[result.job] = result
