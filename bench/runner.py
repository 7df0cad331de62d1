"""Runs each job with each build, one process at a time."""

import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

from . import pricing, variants
from .jobs import Job
from .process import Failure, timed
from .results import BASELINE, MEASURED, Figures, Result, Results

HOLDOUT = "holdout-delays.csv"


@dataclass
class Runner:
    cases: Path
    builds: dict[str, Path]
    out: Path
    results: Results
    tried: set[Job] = field(default_factory=set)

    def run(self, job: Job) -> None:
        """Unless it has a result. A job that failed in an earlier sitting is tried again."""
        known = self.results.by_job.get(job.name)
        if job in self.tried or (known and not known.failures):
            return
        self.tried.add(job)
        if job.earlier:
            self.run(job.earlier)
        shutil.rmtree(self._folder(job), ignore_errors=True)
        case, flags = self._prepare(job)
        result = Result(job.name)
        # Neither build is always the first, which may find the files uncached.
        for build in sorted(self.builds, reverse=len(self.tried) % 2 == 0):
            try:
                figures = result.figures[build] = self._measure(job, build, case, flags)
                outcome = f"{figures['airline_cost']:,.0f} in {figures['seconds']:.1f} s"
            except Failure as failure:
                outcome = result.failures[build] = str(failure)
            print(f"{job.name}, {build}: {outcome}", file=sys.stderr)
        self.results.add(result)

    def _folder(self, job: Job) -> Path:
        return self.out / "jobs" / job.name

    def _prepare(self, job: Job) -> tuple[Path, list[str]]:
        """The case and the flags, which are the same for both builds."""
        plain, variant = self.cases / job.task.case, job.task.variant
        flags = [f"--seed={job.seed}", *job.task.flags]
        if variant is None:
            return plain, flags
        case = self._folder(job) / "case"
        variants.copy(plain, case)
        if job.earlier is None:
            variants.retime(case, variant)
            return case, flags
        # The baseline's plan, since a later build reads an earlier one's and not the reverse.
        author = BASELINE if BASELINE in self.builds else MEASURED
        if author in self.results.by_job[job.earlier.name].failures:
            sys.exit(f"{job.name} has no plan to start from, since {job.earlier.name} failed")
        earlier = self._folder(job.earlier) / author / "plan.json"
        return case, flags + variants.disrupt(case, variant, earlier, job.seed)

    def _measure(self, job: Job, build: str, case: Path, flags: list[str]) -> Figures:
        programs, out = self.builds[build], self._folder(job) / build
        plan = out / "plan.json"
        out.mkdir(parents=True)
        if job.task.negotiate:
            command = [str(programs / "tailpact"), "run", str(case), f"--out={out}"]
        else:
            command = [
                str(programs / "airline-sar"),
                "solve",
                str(case / "airline"),
                f"--out={plan}",
            ]
        figures = timed(command + flags, out)
        # One checker prices both builds' plans, so that a ratio compares only the plans.
        checker = self.builds[MEASURED] / "tailpact"
        figures |= pricing.price(checker, case, out)
        if (case / HOLDOUT).exists() and not job.task.negotiate and not job.task.flags:
            figures |= pricing.holdout(checker, case, case / HOLDOUT, plan)
        return figures
