"""Makes a release's proto, help, cases and written folders. See README.md."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

OTHER_WRITES = [
    "tailpact compare cases/plain --seeds 1 --max-rounds 1 --aco-iterations 3 --out written/compare",
    "tailpact scenarios cases/variants/airline --count 3 --out written/delays.csv",
    "provider-msp solve cases/plain/provider --visits cases/unserved.json --out written/refused.json",
]
NOW = "2027-01-12T08:00Z"
# Each re-plan, and the case whose plan it starts from.
REPLANS = {"late": "plain", "late-programme": "programme"}


def run(line):
    return subprocess.run(line.split(), check=False, capture_output=True, text=True)


def save_help(command):
    text = subprocess.check_output([*command, "--help"], text=True)
    Path("help", "_".join(command) + ".txt").write_text(re.sub(r" +\n", "\n", text))
    listed = text.partition("Commands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  (\S+)", listed, re.MULTILINE):
        if name != "help":
            save_help([*command, name])


def edit(path, old, new):
    text = path.read_text()
    assert old in text, (path, old)
    path.write_text(text.replace(old, new))


def cut(example, name, tails, scenarios):
    """Copies an example with only the rotations of `tails`, and its first scenarios."""
    case = shutil.copytree(example, Path("cases", name))
    rows = [line.split(",") for line in (case / "airline/flights.csv").read_text().splitlines()]
    dropped = {cell for row in rows[1:] if row[6] not in tails for cell in (row[0], row[6])}
    for table in (case / "airline").rglob("*.csv"):
        width = scenarios + 1 if table.name == "delays.csv" else None
        rows = [line.split(",")[:width] for line in table.read_text().splitlines()]
        table.write_text("".join(",".join(row) + "\n" for row in rows if dropped.isdisjoint(row)))
    return case


def make_cases(examples):
    shutil.copytree(examples / "example-rules", "cases/rules")
    # Workers are short in these two, so that negotiations take more than three rounds.
    tails = {"AC01", "AC03", "AC04", "EM02", "EM03"}
    case = cut(examples / "example-rules", "small-rules", tails, 4)
    edit(case / "provider/provider.toml", "workers = 32", "workers = 10")
    edit(case / "provider/provider.toml", "workers = 20", "workers = 10")
    case = cut(examples / "example", "plain", {f"AC{number:02}" for number in range(1, 9)}, 4)
    edit(case / "provider/provider.toml", "workers = 100", "workers = 14")

    # The keys that neither example reads or writes.
    case = cut(examples / "example", "variants", {"AC01", "AC02", "AC03"}, 3)
    variants = 'partial = true\ndelay_model = "accumulating"\nscenario_weights = [3, 2, 1]\n'
    check = '[check]\nlate_ready = "forbidden"\nmin_visits = 1\n'
    edit(case / "airline/airline.toml", "\n[check]\n", f"{variants}\n{check}")
    capacity = 'capacity = "shift"\nteam_cost_hours = 40\ntolerance_percent = 0.2\n'
    edit(case / "provider/provider.toml", "handover_minutes", f"{capacity}handover_minutes")
    with open(case / "airline/flights.csv", "a") as flights:
        flights.write("XX999,LHR,CDG,2027-01-12T08:00Z,2027-01-12T09:00Z,A320,\n")
    with open(case / "airline/delays.csv", "a") as delays:
        delays.write("XX999,0,0,0\n")
    visit = {"tail": "AC01", "station": "LHR", "workload_hours": 50, "landed_minutes": [0]}
    visit |= {"arrival": "2027-01-11T18:00Z", "due": "2027-01-12T04:00Z"}
    Path("cases/unserved.json").write_text(json.dumps({"format": 1, "visits": [visit]}) + "\n")


def make_later_cases():
    """A programme, two providers, levers with retiming, and what has happened by NOW."""
    tails = {f"AC{number:02}" for number in range(1, 9)}
    with tempfile.TemporaryDirectory() as folder:
        for name in ["programme", "providers"]:
            subprocess.check_call(["tailpact", "example", f"{folder}/{name}", f"--{name}"])
            cut(Path(folder, name), name, tails, 4)

    airline = shutil.copytree("cases/plain", Path("cases/levers")) / "airline"
    edit(airline / "airline.toml", "turn_minutes", "cancel_cost = 40000\nturn_minutes")
    with open(airline / "airline.toml", "a") as settings:
        settings.write(
            "\n[ferry]\ncost = 500\n\n[retiming]\nlater_minutes = 10\ncost_per_minute = 1\n"
        )
    (airline / "rules").mkdir()
    (airline / "rules/costs.csv").write_text("tail,cost_per_flight\nAC01,5\n")
    (airline / "rules/ends.csv").write_text("tail,airport,break_cost\nAC01,CAI,1\nAC02,HRG,1\n")

    for name, earlier in REPLANS.items():
        airline = shutil.copytree(f"cases/{earlier}", Path("cases", name)) / "airline"
        with open(airline / "flights.csv") as flights:
            rows = csv.DictReader(flights)
            flight = next(row for row in rows if row["departure"] < NOW < row["arrival"])
        landing = datetime.fromisoformat(flight["arrival"]) + timedelta(hours=2)
        actual = f"{flight['flight']},{landing:%Y-%m-%dT%H:%MZ}"
        (airline / "actuals.csv").write_text(f"flight,arrival\n{actual}\n")
        edit(airline / "airline.toml", "turn_minutes", "change_cost = 20\nturn_minutes")


def replan_flags(name, file="plan.json"):
    return f" --previous written/{REPLANS[name]}/{file} --now {NOW}" if name in REPLANS else ""


def provider_folder(name):
    return f"cases/{name}/" + ("providers/delta" if name == "providers" else "provider")


def writes(name):
    case, out = f"cases/{name}", f"written/{name}"
    yield f"tailpact run {case} --out {out}{replan_flags(name)} --max-rounds 2 --log-format json"
    report = f" --report {out}/airline" if name == "variants" else ""
    files = f"--visits-out {out}/visits.json --aircraft-out {out}/aircraft.csv"
    if "programme" in name:
        files += f" --counters-out {out}/counters.csv --tasks-out {out}/tasks.csv"
    files += replan_flags(name, "alone.json")
    yield f"airline-sar solve {case}/airline --out {out}/alone.json {files}{report}"
    report = f" --report {out}/provider" if name == "variants" else ""
    visits = "agreement.json" if name == "providers" else "visits.json"
    files = (
        f"--visits {out}/{visits} --out {out}/staffing.json{replan_flags(name, 'staffing.json')}"
    )
    yield f"provider-msp solve {provider_folder(name)} {files}{report}"


def reads(name):
    case, out = f"cases/{name}", f"written/{name}"
    for plan in ["plan.json", "non-joint.json", "rotations.csv", "plan.xlsx", "alone.json"]:
        flags = "" if plan.endswith(".json") else replan_flags(name)
        yield f"tailpact check {case} {out}/{plan}{flags} --json"
    provider = provider_folder(name)
    for visits in ["visits.json", "agreement.json", "alone.json", "staffing.json"]:
        yield f"provider-msp solve {provider} --visits {out}/{visits} --out staffing.json"
    yield f"tailpact rounds {out}/rounds.jsonl {out}/run.log"


def record(file, lines):
    with open(file, "w") as records:
        for line in lines:
            ran = run(line)
            entry = {"command": line, "status": ran.returncode}
            if line.endswith("--json"):
                entry["prints"] = json.loads(ran.stdout)
                # Their wording is no promise.
                for breach in entry["prints"]["breaches"]:
                    del breach["message"]
            if line.endswith("--log-format json"):
                entry["log"] = re.search(r"--out (\S+)", line)[1] + "/run.log"
                Path(entry["log"]).write_text(ran.stderr)
            print(json.dumps(entry), file=records)
            print(ran.returncode, line)


def main(source, snapshot):
    (snapshot / "help").mkdir(parents=True)
    os.chdir(snapshot)
    shutil.copytree(source / "proto/tailpact", "proto/tailpact")
    shutil.copy(source / "proto/buf.yaml", "proto")
    for program in ["tailpact", "airline-sar", "provider-msp"]:
        save_help([program])

    make_cases(source / "coordinator")
    make_later_cases()
    names = ["rules", "plain", "variants", "programme", "providers", "levers", *REPLANS]
    record("writes.jsonl", [*(line for name in names for line in writes(name)), *OTHER_WRITES])
    current = "tailpact check cases/plain --current --json"
    record("reads.jsonl", [*(line for name in names for line in reads(name)), current])
    Path("staffing.json").unlink()
    # Large, and never read back.
    for page in Path("written").rglob("*.html"):
        page.write_text("")


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
