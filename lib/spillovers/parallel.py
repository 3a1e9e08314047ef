"""One runner for all long work: in this process, on local cores, or on a Dask cluster."""

import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from spillovers.checks import check_integer
from spillovers.errors import SettingError

Task = TypeVar("Task")
Result = TypeVar("Result")
Seed = int | np.random.Generator


def resolve_seed(seed: Seed) -> int:
    """The integer from which every task's own stream is derived."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    return check_integer("seed", seed, low=0)


def task_rng(seed: int, *key: int) -> np.random.Generator:
    """A stream that depends on the seed and the task's key, and on nothing else."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def date_key(date: Any) -> int:
    """A task key for a date, so that a window's draws survive a change of the sample's start."""
    if isinstance(date, pd.Timestamp):
        return int(date.value) % 2**64
    if isinstance(date, Integral):
        return int(date) % 2**64
    return zlib.crc32(str(date).encode())


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    label: str = "Working",
    total: int | None = None,
) -> Iterator[Result]:
    """Yield `function(task)` for each task, in order.

    `jobs` is the number of local processes (-1: every core). `scheduler` is the address of a
    Dask scheduler. Each task runs with one BLAS thread, so its numbers do not depend on where it
    ran. Only a few results are held at a time. Give `total` when `tasks` is a generator.
    """
    from tqdm import tqdm

    if jobs != -1:
        check_integer("jobs (or -1 for every core)", jobs)
    if total is None and isinstance(tasks, Sequence):
        total = len(tasks)
    if scheduler is not None:
        results = _on_cluster(partial(_one_thread, function), tasks, scheduler)
    elif jobs == 1 or total == 1:
        results = (_one_thread(function, task) for task in tasks)
    else:
        from joblib import Parallel, delayed

        results = Parallel(n_jobs=jobs, return_as="generator")(
            delayed(_one_thread)(function, task) for task in tasks
        )
    # disable=None draws the bar on a terminal only.
    yield from tqdm(results, desc=label, total=total, delay=2, leave=False, disable=None)


_controller: Any = None


def _one_thread(function: Callable[[Task], Result], task: Task) -> Result:
    global _controller
    if _controller is None:
        import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that it is limited too)
        from threadpoolctl import ThreadpoolController

        _controller = ThreadpoolController()
    with _controller.limit(limits=1):
        return function(task)


def _on_cluster(
    function: Callable[[Task], Result], tasks: Iterable[Task], address: str
) -> Iterator[Result]:
    try:
        from distributed import Client
    except ImportError:
        raise SettingError(
            'A scheduler needs Dask. Install the "dask" extra: pip install ".[dask]".'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`."
        ) from error
    with client:
        ahead = 4 * max(2, sum(client.nthreads().values()))
        running: deque[Any] = deque()
        for task in tasks:
            running.append(client.submit(function, task, pure=False))
            if len(running) >= ahead:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
