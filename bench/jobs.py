"""What is to be run."""

from dataclasses import dataclass
from enum import StrEnum


class Variant(StrEnum):
    RETIMED = "retimed"
    SAME_EVERY_DAY = "same-every-day"
    UNEVENTFUL = "uneventful"
    LATE = "late"
    GROUNDED_A_DAY = "grounded-a-day"
    GROUNDED = "grounded"
    FERRIES = "ferries"

    @property
    def replans(self) -> bool:
        return self not in (Variant.RETIMED, Variant.SAME_EVERY_DAY)


@dataclass(frozen=True)
class Task:
    case: str
    variant: Variant | None = None
    negotiate: bool = False
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Job:
    task: Task
    seed: int

    @property
    def name(self) -> str:
        """Its key in the results, and its folder."""
        task = self.task
        command = "run" if task.negotiate else "solve"
        flags = [flag.lstrip("-") for flag in task.flags]
        return "_".join(filter(None, [task.case, task.variant, command, *flags, str(self.seed)]))

    @property
    def earlier(self) -> "Job | None":
        """The job whose plan a re-plan starts from."""
        if self.task.variant and self.task.variant.replans:
            return Job(Task(self.task.case, negotiate=True), seed=1)
        return None


@dataclass(frozen=True)
class Row:
    label: str
    task: Task
    seeds: int
    slow: bool = False

    @property
    def jobs(self) -> list[Job]:
        return [Job(self.task, seed) for seed in range(1, self.seeds + 1)]
