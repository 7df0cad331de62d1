"""A plan's figures. Costs come from `tailpact check`, not from the solvers."""

import csv
import json
import subprocess
from pathlib import Path

from .process import ENVIRONMENT, Failure
from .results import Figures

COSTS = ("airline_cost", "provider_cost")
OTHER_PLANS = {"told_once": "told-once.json", "non_joint": "non-joint.json"}


def price(tailpact: Path, case: Path, out: Path) -> Figures:
    """Of the plans that a run wrote into `out`."""
    plan = out / "plan.json"
    figures = _check(tailpact, case, plan) | _counts(plan)
    if (changes := out / "changes.csv").exists():
        with changes.open(newline="", encoding="utf-8-sig") as file:
            figures["changed_flights"] = sum(r["kind"] == "flight" for r in csv.DictReader(file))
        return figures
    for name, file_name in OTHER_PLANS.items():
        if (out / file_name).exists():
            other = _check(tailpact, case, out / file_name)
            figures |= {f"{name}_{key}": other[key] for key in COSTS if key in other}
    return figures


def holdout(tailpact: Path, case: Path, delays: Path, plan: Path) -> Figures:
    """Propagated minutes on scenarios that the plan was not made on."""
    flag = f"--delays={delays}"
    figures = {"holdout_minutes": _check(tailpact, case, plan, flag)["propagated_minutes"]}
    # A case need not have a current assignment.
    current = _run(tailpact, case, "--current", flag).stdout
    if current and (minutes := json.loads(current).get("propagated_minutes")) is not None:
        figures["flown_holdout_minutes"] = minutes
    return figures


def _run(tailpact: Path, case: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [str(tailpact), "check", "--json", str(case), *arguments]
    return subprocess.run(command, check=False, env=ENVIRONMENT, capture_output=True, text=True)


def _check(tailpact: Path, case: Path, plan: Path, *flags: str) -> Figures:
    done = _run(tailpact, case, str(plan), *flags)
    if not done.stdout:
        raise Failure(f"{plan} cannot be checked: {done.stderr.strip()}")
    findings = json.loads(done.stdout)
    breaches = findings["breaches"]
    # The checker lists each open flight of a partial plan as a breach.
    if sum(breach["rule"] == "coverage" for breach in breaches) == _counts(plan)["open_flights"]:
        breaches = [breach for breach in breaches if breach["rule"] != "coverage"]
    if breaches:
        raise Failure(f"{plan} breaks a rule: {breaches[0]['message']}")
    return {key: findings[key] for key in (*COSTS, "propagated_minutes") if key in findings}


def _counts(path: Path) -> Figures:
    plan = json.loads(path.read_text())
    figures: Figures = {
        "flights": sum(len(route["flights"]) for route in plan["routes"]),
        "open_flights": len(plan.get("open_flights", [])),
        "moved_flights": len(plan.get("retimed", [])),
    }
    if "rounds" in plan:
        figures |= {"rounds": plan["rounds"], "equilibrium": plan["status"] == "equilibrium"}
    if "lower_bound" in plan["airline"]:
        figures["lower_bound"] = plan["airline"]["lower_bound"]
    return figures
