"""Copies of a plain week with other settings, or with trouble to re-plan for."""

import csv
import json
import random
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from .jobs import Variant

RETIMING = """
[retiming]
earlier_minutes = 10
later_minutes = 10
step_minutes = 5
cost_per_minute = 5
"""
FERRY = """
[ferry]
cost = 1500
cost_per_hour = 4000
"""
CHANGE_COST = "change_cost = 200\n"
NOW_HOUR = 14
LATE_BY = timedelta(hours=3)


class Flight(NamedTuple):
    name: str
    departure: datetime
    arrival: datetime


def copy(case: Path, to: Path) -> None:
    """Without permissions, since a case may be read-only."""
    for file in case.rglob("*"):
        if file.is_file():
            target = to / file.relative_to(case)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)


def retime(case: Path, variant: Variant) -> None:
    same = "same_every_day = true\n" if variant is Variant.SAME_EVERY_DAY else ""
    _add_settings(case, last=RETIMING + same)


def disrupt(case: Path, variant: Variant, earlier: Path, seed: int) -> list[str]:
    """Returns the flags of the re-plan. A seed draws the same aircraft for every variant."""
    _add_settings(case, first=CHANGE_COST, last=FERRY if variant is Variant.FERRIES else "")
    flights = _flights(case)
    second_day = min(flight.departure for flight in flights.values()) + timedelta(days=1)
    now = second_day.astimezone(UTC).replace(hour=NOW_HOUR, minute=0)
    latest = {
        route["tail"]: flights[name]
        for route in json.loads(earlier.read_text())["routes"]
        for name in route["flights"]
        if flights[name].departure < now
    }
    draw = random.Random(seed)
    late = draw.choice(sorted(tail for tail in latest if latest[tail].arrival > now))
    grounded = draw.choice(sorted(latest.keys() - {late}))

    if variant is not Variant.UNEVENTFUL:
        row = [latest[late].name, _stamp(latest[late].arrival + LATE_BY)]
        _write(case / "airline/actuals.csv", ["flight", "arrival"], row)
    if variant not in (Variant.UNEVENTFUL, Variant.LATE):
        start = max(now, latest[grounded].arrival)
        end = max(flight.arrival for flight in flights.values())
        if variant is Variant.GROUNDED_A_DAY:
            end = start + timedelta(days=1)
        row = [grounded, _stamp(start), _stamp(end)]
        _write(case / "airline/rules/outages.csv", ["tail", "start", "end"], row)
    return [f"--previous={earlier}", f"--now={_stamp(now)}"]


def _add_settings(case: Path, first: str = "", last: str = "") -> None:
    file = case / "airline/airline.toml"
    file.write_text(first + file.read_text() + last)


def _flights(case: Path) -> dict[str, Flight]:
    time = datetime.fromisoformat
    with (case / "airline/flights.csv").open(newline="") as file:
        return {
            row["flight"]: Flight(row["flight"], time(row["departure"]), time(row["arrival"]))
            for row in csv.DictReader(file)
        }


def _write(path: Path, *rows: list[str]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("x", newline="") as file:
        csv.writer(file).writerows(rows)


def _stamp(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%MZ")
