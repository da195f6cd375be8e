"""The cycles of the C jobs, from steps.c under the cycle model."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from runner.machines import Machine

from . import cycles
from .library import HERE, Library

EMPTY: int = 20
"""More cycles than two probes take, and fewer than any call."""


@dataclass(frozen=True)
class Job:
    title: str
    longest_allowed: int
    """With the least budget, on Cortex-M4."""
    released: int | None = None
    """The one call at 9203309, before it could run in steps. It may take 2% more."""


JOBS: list[Job] = [
    Job("Search, 1024 bits", 192_000, 118_006_846),
    Job("Miller-Rabin, 1024 bits", 192_000, 24_107_846),
    Job("Solovay-Strassen, 1024 bits", 192_000, 14_913_682),
    Job("Power, 1024 bits", 192_000, 7_354_119),
    Job("RSA-2048 key", 640_000),
    Job("RSA-2048 root", 640_000),
    Job("RSA-2048 import, from d", 640_000),
    Job("RSA-2048 import, without e", 640_000),
]


@dataclass(frozen=True)
class Timing:
    job: Job
    call: int
    least: list[int]
    """The start and each step, with the least budget."""
    long: list[int]
    """The same with steps of about a million cycles on Cortex-M4."""
    longest: int

    @property
    def overhead(self) -> float:
        return sum(self.long) / self.call - 1


def run(library: Library) -> list[list[int]]:
    """The series of the jobs that have the library's one width."""
    path = library.scratch("steps") / "steps.elf"
    image = library.link(path, f"-DBITS={library.widths[0]}", HERE / "steps.c")
    costs = (cost.cycles for cost in cycles.measure(library.machine, image)[0])
    return [list(part) for is_end, part in groupby(costs, lambda cost: cost < EMPTY) if not is_end]


def measure(machine: Machine) -> list[Timing]:
    *series, other_searches = run(Library(machine, "s", (1024,)))
    series += run(Library(machine, "s", (2048,)))
    return [
        Timing(job, call, least, long, max(least + other_searches * (job is JOBS[0])))
        for job, (call,), least, long in zip(JOBS, *(series[i::3] for i in range(3)), strict=True)
    ]


def misses(timings: list[Timing]) -> Iterator[str]:
    for timing in timings:
        job: Job = timing.job
        if timing.longest > job.longest_allowed:
            yield f"{job.title}: a step takes {timing.longest} cycles, over {job.longest_allowed}"
        if timing.overhead > 0.03:
            yield f"{job.title}: long steps add {timing.overhead:.1%}, over 3%"
        if job.released and timing.call > 1.02 * job.released:
            yield f"{job.title}: the one call takes {timing.call} cycles, against {job.released}"
