"""Measures a build, beside a baseline if given, and prints the tables of docs/performance.md."""

import argparse
import json
import sys
from pathlib import Path

from . import page, report, setting
from .jobs import Row
from .results import BASELINE, MEASURED, Results
from .runner import Runner
from .sections import SECTIONS


def absolute(path: str) -> Path:
    return Path(path).absolute()


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    add = parser.add_argument
    add("cases", type=absolute, help="a folder of cases, and perhaps reference.json")
    add("programs", type=absolute, help="the folder with tailpact and airline-sar")
    add("baseline", type=absolute, nargs="?", help="the same for the build to compare with")
    add("--out", type=absolute, default="out/bench", metavar="DIR", help="default: out/bench")
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="sections to run")
    add("--slow", action="store_true", help="also run the rows that take minutes each")
    add("--no-run", action="store_true", help="only print what --out holds")
    add("--builds", metavar="TEXT", help="names the builds in the page, such as by their commits")
    add("--write", type=Path, metavar="PAGE", help="replace all of this page's measured tables")
    return parser.parse_args()


def rows_to_run(options: argparse.Namespace) -> list[Row]:
    rows = [
        row for name in options.only for row in SECTIONS[name].rows if options.slow or not row.slow
    ]
    cases = {row.task.case for row in rows}
    missing = {case for case in cases if not (options.cases / case / "airline").is_dir()}
    for case in sorted(missing):
        print(f"{options.cases} has no case {case}, so its rows are skipped", file=sys.stderr)
    if missing == cases:
        sys.exit("there is nothing to run")
    return [row for row in rows if row.task.case not in missing]


def main() -> None:
    options = arguments()
    file = options.cases / "reference.json"
    references = json.loads(file.read_text()) if file.exists() else {}
    results = Results(options.out)
    if not options.no_run:
        rows = rows_to_run(options)
        builds = {MEASURED: options.programs}
        if options.baseline:
            builds[BASELINE] = options.baseline
        setting.record(options.out, builds)
        runner = Runner(options.cases, builds, options.out, results)
        for row in rows:
            for job in row.jobs:
                runner.run(job)

    named = f": {options.builds}" if options.builds else ""
    blocks = {"run": f"Measured on {setting.machine(options.out)}{named}."}
    blocks |= report.blocks(results, references)
    for name, block in blocks.items():
        if block != report.NOT_MEASURED:
            print(f"## {name}\n\n{block}\n")
    if options.write:
        page.rewrite(options.write, blocks)
    if any(result.failures for result in results.by_job.values()):
        sys.exit("some runs failed; results.jsonl says why")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("stopped; the same command goes on from here")
    except OSError as error:
        sys.exit(str(error))
