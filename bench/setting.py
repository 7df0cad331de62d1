"""The machine and the programs of a run. Results from different ones must not be mixed."""

import hashlib
import json
import os
import platform
import re
import sys
from pathlib import Path

FILE = "setting.json"
PROGRAMS = ("tailpact", "airline-sar")


def record(out: Path, builds: dict[str, Path]) -> None:
    """Exits if `out` holds a run with another setting."""
    digests = {
        f"{build}/{program}": _digest(folder / program)
        for build, folder in builds.items()
        for program in PROGRAMS
    }
    setting = {"machine": _machine(), "programs": digests}
    file = out / FILE
    if file.exists() and json.loads(file.read_text()) != setting:
        sys.exit(f"{out} has the results of other programs or another machine; give a new --out")
    out.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(setting, indent=2))


def machine(out: Path) -> str:
    if not (out / FILE).exists():
        sys.exit(f"{out} holds no run")
    return str(json.loads((out / FILE).read_text())["machine"])


def _digest(program: Path) -> str:
    if not os.access(program, os.X_OK):
        sys.exit(f"there is no program {program}")
    with program.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _machine() -> str:
    if sys.platform != "linux":
        return f"{os.cpu_count()} cores ({platform.machine()})"
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{len(os.sched_getaffinity(0))} cores ({model[1] if model else platform.machine()})"
