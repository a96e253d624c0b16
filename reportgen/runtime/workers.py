"""Running slow jobs on all cores, and only those that the cache does not hold."""

import atexit
import gc
import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import as_completed
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from reportgen.runtime.cache import Cache
from reportgen.runtime.progress import Progress, silent

MAX_WORKERS = 16
_IN_WORKER = "REPORTGEN_IN_WORKER"  # a worker that builds a whole stock starts no workers of its own
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Job:
    """`make` must be picklable, and `key` must cover all that it reads."""

    key: str
    make: Callable[[], bytes]


def collect_garbage_seldom() -> None:
    """Most objects are made by imports and stay, so frequent searches for garbage find none."""
    gc.set_threshold(100_000)


def _prepare_worker() -> None:
    """The build waits for a worker to end, so the worker does not search for garbage on its way out."""
    collect_garbage_seldom()
    atexit.register(gc.freeze)


def core_count() -> int:
    from loky import cpu_count

    return 1 if os.environ.get(_IN_WORKER) else min(int(cpu_count()), MAX_WORKERS)


def pool() -> Any:
    """Loky starts workers without importing the user's script again, which multiprocessing does on Windows."""
    from loky import get_reusable_executor

    warnings.filterwarnings("ignore", "A worker was restarted", module="loky")  # for its size, and no job is lost
    env = {**_ONE_THREAD, _IN_WORKER: "1"}
    return get_reusable_executor(core_count(), timeout=120, env=env, initializer=_prepare_worker)


@dataclass(frozen=True)
class Workers:
    cache: Cache
    progress: Progress = silent

    def for_all_stocks(self) -> "Workers":
        """Return workers with the common cache, for slow jobs that a copy of a stock would do again."""
        return replace(self, cache=self.cache.common())

    def warm_up(self, prepare: Callable[[], None]) -> None:
        """Start the workers on their imports, while this process has other work."""
        if core_count() > 1:
            for _ in range(core_count()):
                pool().submit(prepare)

    def run(self, task: str, jobs: dict[str, Job], afresh: bool = False) -> dict[str, bytes]:
        with self.started(task, jobs, afresh) as finish:
            return finish()

    @contextmanager
    def started(
        self, task: str, jobs: dict[str, Job], afresh: bool = False, keep: Callable[[str, bytes], None] | None = None
    ) -> Iterator[Callable[[], dict[str, bytes]]]:
        """Start the jobs, and give the function that waits for their results, which are by cache slot like `jobs`.

        Each is kept as it arrives, so an interrupted run resumes. `afresh` takes new workers, free of the memory that
        earlier jobs' libraries hold. A caller that gives `keep` looks after the cache itself: every job is run, and
        `keep` is handed each slot and its result.
        """
        done = {}
        for slot, job in jobs.items():
            stored = None if keep else self.cache.get(slot, job.key)
            if stored is not None:
                done[slot] = stored
        pending = [slot for slot in jobs if slot not in done]
        parallel = len(pending) > 1 and core_count() > 1
        if parallel and afresh:
            pool().shutdown()
        futures = {pool().submit(jobs[slot].make): slot for slot in pending} if parallel else {}

        def arriving() -> Iterator[tuple[str, bytes]]:
            if parallel:
                for future in as_completed(futures):
                    yield futures[future], future.result()
            else:
                for slot in pending:
                    yield slot, jobs[slot].make()

        def finish() -> dict[str, bytes]:
            if pending:
                self.progress(task, len(done), len(jobs))
            for slot, content in arriving():
                done[slot] = content
                if keep:
                    keep(slot, content)
                else:
                    self.cache.put(slot, jobs[slot].key, content)
                self.progress(task, len(done), len(jobs))
            return {slot: done[slot] for slot in jobs}

        try:
            yield finish
        except BaseException:
            if parallel:
                pool().shutdown(kill_workers=True)
            raise
