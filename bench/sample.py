"""One row's results over its seeds."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from .jobs import Row
from .results import BASELINE, MEASURED, Result


@dataclass(frozen=True)
class Sample:
    row: Row
    results: list[Result]
    # This case's entry in the file of reference costs.
    reference: Mapping[str, Any]

    def values(self, key: str, build: str = MEASURED) -> list[float]:
        """Empty unless every seed has one, so that no mean covers only the seeds that went well."""
        runs = [result.figures.get(build, {}) for result in self.results]
        return [run[key] for run in runs] if all(key in run for run in runs) else []

    def mean(self, key: str, build: str = MEASURED) -> float | None:
        values = self.values(key, build)
        return fmean(values) if values else None

    def ratio(self, key: str) -> float | None:
        return quotient(self.mean(key), self.mean(key, BASELINE))

    @property
    def failed(self) -> list[str]:
        return sorted({build for result in self.results for build in result.failures})


def quotient(figure: float | None, base: float | None) -> float | None:
    return figure / base if figure is not None and base else None
