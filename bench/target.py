"""Which rows miss the target against the baseline."""

from collections.abc import Iterator

from .results import BASELINE
from .sample import Sample

COST_RATIO = 1.001
TIME_RATIO = 1.2
STATEMENT = f"at most {COST_RATIO - 1:.1%} dearer and {TIME_RATIO} times as long"


def misses(sample: Sample, costs: tuple[str, ...]) -> Iterator[str]:
    for build in sample.failed:
        yield f"the {build} build failed"
    left_open = sample.mean("open_flights")
    left_before = sample.mean("open_flights", BASELINE)
    if left_open is None or left_before is None:
        return
    if left_open > left_before:
        yield "more flights are left open"
    # An open flight costs nothing, so a plan that flies more may rightly cost more.
    if left_open >= left_before:
        for key in costs:
            if (ratio := sample.ratio(key)) and ratio > COST_RATIO:
                yield f"{ratio - 1:.2%} dearer for the {key.removesuffix('_cost')}"
    if (ratio := sample.ratio("seconds")) and ratio > TIME_RATIO:
        yield f"{ratio:.2f} times as long"
