"""What all benchmarks share. Each `bench_NAME.py` has a `run()` that returns a list of `Row`.

`python benchmarks/run.py [NAME...]` runs each in a fresh process with one BLAS thread.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Row:
    """One line of the table: what was measured, its value, and the bound that it should meet."""

    what: str
    value: float
    unit: str = "x"
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def met(self) -> bool:
        low, high = self.at_least, self.at_most
        return (low is None or self.value >= low) and (high is None or self.value <= high)


def seconds(work: Callable[[], object], repeat: int = 3, warm: bool = True) -> float:
    """The least processor time of `repeat` calls, after one that pays for compiling."""
    if warm:
        work()
    times = []
    for _ in range(repeat):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def in_turns(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """The median processor time of each work. They take turns, since a machine's speed drifts."""
    times = [[seconds(work, 1, warm=False) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def peak_megabytes(code: str) -> float:
    """The peak resident memory of a fresh Python that runs `code` in this folder (Linux)."""
    report = "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    command = [sys.executable, "-c", code + report]
    done = subprocess.run(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE, check=True)
    return int(done.stdout.split()[-1]) / 1024
