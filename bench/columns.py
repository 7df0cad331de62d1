"""What a table can show of a row. A figure's ratio to the baseline follows it in brackets."""

from collections.abc import Callable
from statistics import stdev

from .results import BASELINE, MEASURED
from .sample import Sample, quotient

Cell = Callable[[Sample], str]


def mean(key: str, decimals: int = 0, ratio_decimals: int | None = None) -> Cell:
    def cell(sample: Sample) -> str:
        value, ratio = sample.mean(key), sample.ratio(key)
        if value is None:
            return "failed" if MEASURED in sample.failed else ""
        compared = f" ({ratio:.{ratio_decimals}f})" if ratio and ratio_decimals else ""
        return f"{value:,.{decimals}f}{compared}"

    return cell


def cost(key: str = "airline_cost") -> Cell:
    return mean(key, ratio_decimals=4)


def against(key: str, base: Callable[[Sample], float | None], decimals: int = 2) -> Cell:
    def cell(sample: Sample) -> str:
        ratio = quotient(sample.mean(key), base(sample))
        return "" if ratio is None else f"{ratio - 1:+z.{decimals}%}".replace("-", "−")

    return cell


def against_own(key: str, other: str) -> Cell:
    return against(key, lambda sample: sample.mean(other), decimals=1)


def against_leader(company: str) -> Cell:
    return against(f"{company}_cost", lambda s: s.reference.get("leader", {}).get(company))


def span(key: str, build: str = MEASURED) -> Cell:
    def cell(sample: Sample) -> str:
        values = sample.values(key, build)
        ends = sorted({round(min(values)), round(max(values))}) if values else []
        return " to ".join(f"{end:,}" for end in ends)

    return cell


def deviation(build: str) -> Cell:
    def cell(sample: Sample) -> str:
        costs, middle = sample.values("airline_cost", build), sample.mean("airline_cost", build)
        return f"{stdev(costs) / middle:.2%}" if middle else ""

    return cell


def with_baseline(cell: Callable[[str], Cell]) -> Cell:
    """For figures whose ratio would say little: the baseline's own follows in square brackets."""

    def both(sample: Sample) -> str:
        other = cell(BASELINE)(sample)
        return cell(MEASURED)(sample) + (f" [{other}]" if other else "")

    return both


def proven_gap(sample: Sample) -> str:
    ratio = quotient(sample.mean("airline_cost"), sample.mean("lower_bound"))
    return "" if ratio is None else f"{ratio - 1:.2%}"


def equilibria(sample: Sample) -> str:
    ended = sample.values("equilibrium")
    return f"{sum(ended):.0f} of {len(ended)}" if ended else ""


SEEDS: dict[str, Cell] = {"Seeds": lambda sample: str(sample.row.seeds)}
COST = SEEDS | {"Cost": cost()}
BOTH_COSTS = SEEDS | {"Airline": cost(), "Provider": cost("provider_cost")}
EFFORT = {
    "Seconds": mean("seconds", 1, ratio_decimals=2),
    "Processor seconds": mean("processor_seconds", 1, ratio_decimals=2),
    "Peak MB": mean("peak_megabytes"),
}
