"""Makes a release's state folder, from the cases that make_files.py wrote. See README.md."""

import gzip
import json
import os
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.request import urlopen

COMPANIES = {"airline": "airline-sar", "provider": "provider-msp"}
PARTIES = [*COMPANIES, "coordinator"]
ANTS = "--solver aco --aco-iterations 20"
# The id, the case, the companies' flags, and who is killed before committing which step.
KILLED = [
    ("proposed", "small-rules", "", "provider", "answer 3 1"),
    ("reviewed", "small-rules", "", "airline", "propose 4 1"),
    ("retimed", "plain", "", "provider", "review 4 1"),
    ("ants", "plain", ANTS, "airline", "retime 4 1"),
    ("programme", "programme", "", "airline", "propose 3 1"),
    ("levers", "levers", "", "provider", "answer 3 1"),
]
NOW = "2027-01-12T08:00Z"


def sql(party, statement):
    with closing(sqlite3.connect(f"state/{party}.sqlite", isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    raise TimeoutError


@contextmanager
def serving(case, flags=""):
    """Yields each party's address and log, and kills all three afterwards."""
    processes, addresses, logs = [], {}, {}

    def start(party, line):
        log = logs[party] = Path(folder, party)
        line += f" --listen 127.0.0.1:0 --state state/{party}.sqlite"
        with open(log, "w") as stderr:
            processes.append(subprocess.Popen(line.split(), stderr=stderr))
        addresses[party] = wait_for(lambda: re.search(r"address=(\S+)\s", log.read_text()))[1]

    with tempfile.TemporaryDirectory() as folder:
        try:
            for party, program in COMPANIES.items():
                start(party, f"{program} serve cases/{case}/{party} {flags}")
            start("coordinator", f"tailpact serve {peers(addresses)}")
            yield addresses, logs
        finally:
            for process in processes:
                process.kill()
                process.wait()


def peers(addresses):
    return "--airline {airline} --provider {provider}".format(**addresses)


def call(addresses, party, method, request):
    url = f"http://{addresses[party]}/tailpact.{party}.v1.{method}"
    line = f"buf curl --schema proto --protocol grpc --http2-prior-knowledge --data @- {url}"
    return json.loads(subprocess.check_output(line.split(), input=json.dumps(request).encode()))


def begin(addresses, **request):
    call(addresses, "coordinator", "CoordinatorService/StartNegotiation", request)


def get(address, path=""):
    return json.load(urlopen(f"http://{address}/v1/negotiations{path}"))


def save(name, value):
    Path("state", name).parent.mkdir(exist_ok=True)
    Path("state", name).write_text(json.dumps(value, separators=(",", ":")) + "\n")


def submit(addresses, party):
    """Submits the one case that `party` has stored, as a planning tool would."""
    [(content,)] = sql(party, "SELECT content FROM case_contents")
    line = f"buf convert proto --type tailpact.{party}.v1.Case --from -#format=binpb"
    case = json.loads(subprocess.check_output(line.split(), input=content))
    return call(addresses, party, "PlanningService/SubmitCase", {"case": case})["caseId"]


def finish(case):
    with serving(case) as (addresses, _), tempfile.TemporaryDirectory() as out:
        begin(addresses, negotiation_id="finished")
        wait_for(lambda: get(addresses["coordinator"], "/finished").get("agreement"))
        for party, address in addresses.items():
            save(f"finished/{party}.json", get(address, "/finished"))
            save(f"listed/{party}.json", get(address))
        line = f"tailpact negotiate {peers(addresses)} --id finished --out {out} --log-level warn"
        subprocess.check_call(line.split())
        save("finished/agreement.json", json.loads(Path(out, "agreement.json").read_text()))
        submitted = {party: submit(addresses, party) for party in COMPANIES}
        save("submitted.json", {"case": case, **submitted})


def kill(name, case, flags, party, step, seed):
    """Returns what may not change when it goes on."""
    # A step takes milliseconds, so a trigger holds back its commit until the kill.
    held = f"NEW.negotiation = '{name}' AND NEW.step = '{step}'"
    refuse = "BEGIN SELECT RAISE(ABORT, 'held'); END"
    sql(party, f"CREATE TRIGGER {name} BEFORE INSERT ON steps WHEN {held} {refuse}")
    with serving(case, flags) as (addresses, logs):
        begin(addresses, negotiation_id=name, options={"seed": seed})
        wait_for(lambda: re.search(f"trying again.*{name}", logs["coordinator"].read_text()))
        books = {party: get(address, f"/{name}") for party, address in addresses.items()}
    for played in books["coordinator"]["rounds"]:
        del played["elapsed_seconds"]
    kept = {party: {"rounds": books[party]["rounds"]} for party in PARTIES}
    for company in COMPANIES:
        first = books[company]["non_joint"]
        kept[company]["non_joint"] = {"visits": first["visits"], "costs": first["costs"]}
    return {"case": case, **kept}


def book():
    """Leaves a booking that has replaced another, one that was released, and one to be confirmed."""

    def negotiate(case, replan, flags):
        with serving(case, replan) as (addresses, _), tempfile.TemporaryDirectory() as out:
            for own in flags:
                line = f"tailpact negotiate {peers(addresses)} --out {out} --max-rounds 2 {own}"
                subprocess.check_call(line.split())
            if not replan:
                line = f"tailpact release --provider {addresses['provider']} --id released"
                subprocess.check_call(line.split())

    confirm = "--confirm --customer Nile"
    negotiate("programme", "", [f"--id released {confirm}", f"--id replaced {confirm}"])
    replan = f"--previous written/programme --now {NOW}"
    again = f"--replaces replaced --now {NOW}"
    negotiate("late-programme", replan, [f"--id booked {again} {confirm}"])
    negotiate("late-programme", replan, [f"--id pending --replaces booked --now {NOW}"])
    line = "provider-msp book --state state/provider.sqlite --out state/book"
    subprocess.check_call(line.split())
    Path("state/book/book.xlsx").unlink()


def main(snapshot):
    os.chdir(snapshot)
    Path("state").mkdir()
    finish("small-rules")
    save("killed.json", {row[0]: kill(*row, seed) for seed, row in enumerate(KILLED, 2)})
    for name, _, _, party, _ in KILLED:
        sql(party, f"DROP TRIGGER {name}")
    book()
    for party in PARTIES:
        sql(party, "VACUUM")
        stored = Path(f"state/{party}.sqlite")
        Path(f"{stored}.gz").write_bytes(gzip.compress(stored.read_bytes(), mtime=0))
        stored.unlink()


if __name__ == "__main__":
    main(sys.argv[1])
