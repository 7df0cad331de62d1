"""One program, timed by the operating system."""

import os
import subprocess
import sys
import time
from pathlib import Path

from .results import Figures

PARTIAL_PLAN = 3
RSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024
# These variables stand for flags, so they would change what is measured.
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("TAILPACT_")}


class Failure(Exception):
    """A run gave no plan, or one that breaks a rule."""


def timed(command: list[str], folder: Path) -> Figures:
    """Linux reports no child as smaller than this process, so that must hold little memory."""
    log = folder / "log.txt"
    with log.open("w") as output:
        began = time.perf_counter()
        child = subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=output, stderr=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, PARTIAL_PLAN):
        raise Failure(f"exit code {child.returncode}; see {log}")
    return {
        "seconds": seconds,
        "processor_seconds": usage.ru_utime + usage.ru_stime,
        "peak_megabytes": usage.ru_maxrss * RSS_UNIT_BYTES / 1e6,
    }
