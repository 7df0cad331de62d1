"""The rows and tables of each section. No job is in two sections."""

from dataclasses import dataclass
from functools import partial

from . import columns as c
from .columns import BOTH_COSTS, COST, EFFORT, SEEDS, Cell
from .jobs import Row, Task, Variant


@dataclass(frozen=True)
class Section:
    rows: list[Row]
    # Each table is its columns, by heading.
    tables: list[dict[str, Cell]]
    # The costs that the target applies to.
    judged: tuple[str, ...] = ("airline_cost",)


BOTH = ("airline_cost", "provider_cost")
# The plain annealer's seconds and cost, on one thread of an AMD EPYC.
ANNEALER = {"b6-week": (30, 2_411_364), "wn-week": (100, 11_556_713)}


def alone(case: str, seeds: int, slow: bool = False) -> Row:
    return Row(case, Task(case), seeds, slow)


def negotiated(case: str, seeds: int) -> Row:
    return Row(case, Task(case, negotiate=True), seeds)


def hurried(case: str, divisor: int, seeds: int) -> Row:
    limit = f"{ANNEALER[case][0] / divisor:g}"
    return Row(f"{case} in {limit} s", Task(case, flags=(f"--time-limit={limit}",)), seeds)


def retimed(case: str, seeds: int) -> list[Row]:
    return [
        Row(case, Task(case, Variant.RETIMED), seeds),
        Row(f"{case}, `same_every_day`", Task(case, Variant.SAME_EVERY_DAY), seeds),
    ]


def replanned(label: str, variant: Variant, seeds: int) -> Row:
    return Row(label, Task("f9-week", variant, negotiate=True), seeds)


def bounded(case: str, slow: bool = False) -> Row:
    return Row(case, Task(case, flags=("--bound",)), 1, slow)


def savings(company: str) -> dict[str, Cell]:
    key = f"{company}_cost"
    return {
        f"{company.title()}: told once": c.against_own(key, f"told_once_{key}"),
        f"{company.title()}: non-joint": c.against_own(key, f"non_joint_{key}"),
        f"{company.title()}: `leader`": c.against_leader(company),
    }


HOLDOUT = {
    "Holdout minutes": c.mean("holdout_minutes"),
    "Against flown": c.against_own("holdout_minutes", "flown_holdout_minutes"),
}
ROUNDS = {"Rounds": c.mean("rounds", 1), "In equilibrium": c.equilibria}
TO_ALONE = c.against("airline_cost", lambda sample: sample.reference.get("alone"))
TO_ANNEALER = c.against("airline_cost", lambda sample: ANNEALER[sample.row.task.case][1])
CHANGES = {
    "Flights changed": c.with_baseline(partial(c.span, "changed_flights")),
    "Left open": c.with_baseline(partial(c.span, "open_flights")),
}
SPREAD = {
    "Range": c.with_baseline(partial(c.span, "airline_cost")),
    "Standard deviation": c.with_baseline(c.deviation),
}
BOUND = {"Lower bound": c.cost("lower_bound"), "Proven gap": c.proven_gap}

SECTIONS = {
    "alone": Section(
        [alone(case, 3) for case in ("paper-240", "ha-week", "f9-week", "b6-week")]
        + [alone("wn-week", 1)],
        [{"Flights": c.mean("flights")} | COST | {"Against `alone`": TO_ALONE} | EFFORT | HOLDOUT],
    ),
    "negotiated": Section(
        [
            negotiated(case, 3)
            for case in ("paper-240", "paper-240-tight", "ha-week", "f9-week", "f9-week-tight")
        ]
        + [negotiated("b6-week", 1), negotiated("wn-week", 1)],
        [BOTH_COSTS | ROUNDS | EFFORT, savings("airline") | savings("provider")],
        BOTH,
    ),
    "speed": Section(
        [
            hurried("b6-week", 10, 3),
            hurried("b6-week", 100, 3),
            hurried("wn-week", 10, 1),
            hurried("wn-week", 100, 3),
        ],
        [COST | {"Against the annealer": TO_ANNEALER} | EFFORT],
    ),
    "slots": Section(
        [alone("sv-324", 3), alone("f9-slots", 3), alone("b6-slots", 1)]
        + [alone("wn-slots", 1, slow=True)],
        [COST | EFFORT],
    ),
    "programme": Section(
        [Row(f"{case}, alone", Task(case), 3) for case in ("ha-prog", "f9-prog")]
        + [
            Row(f"{case}, negotiated", Task(case, negotiate=True), 1)
            for case in ("ha-prog", "f9-prog")
        ],
        [BOTH_COSTS | ROUNDS | EFFORT],
        BOTH,
    ),
    "retiming": Section(
        retimed("ha-week", 3) + retimed("f9-week", 1) + retimed("b6-week", 1),
        [COST | EFFORT | {"Flights moved": c.mean("moved_flights")} | HOLDOUT],
    ),
    "replanning": Section(
        [
            replanned("Nothing has happened", Variant.UNEVENTFUL, 1),
            replanned("An aircraft is late", Variant.LATE, 3),
            replanned("And another is grounded for a day", Variant.GROUNDED_A_DAY, 3),
            replanned("The grounding lasts the week", Variant.GROUNDED, 1),
            replanned("The same, with ferries", Variant.FERRIES, 1),
        ],
        [BOTH_COSTS | CHANGES | EFFORT],
        BOTH,
    ),
    "bound": Section(
        [bounded(case) for case in ("paper-240", "sv-324", "ha-week", "f9-week", "b6-week")]
        + [bounded("wn-week", slow=True)],
        [SEEDS | BOUND | EFFORT],
        judged=(),
    ),
    "spread": Section([alone("9e-week", 5)], [COST | SPREAD | EFFORT]),
}
