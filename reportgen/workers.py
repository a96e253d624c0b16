"""Running slow jobs on all cores, and only those that the cache does not hold."""

from collections.abc import Callable, Iterator
from concurrent.futures import as_completed
from dataclasses import dataclass
from typing import Any

from reportgen.cache import Cache
from reportgen.progress import Progress, silent

MAX_WORKERS = 16
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Job:
    """`make` must be picklable, and `key` must cover all that it reads."""

    key: str
    make: Callable[[], bytes]


def core_count() -> int:
    from loky import cpu_count

    return min(int(cpu_count()), MAX_WORKERS)


def pool() -> Any:
    """Loky starts workers without importing the user's script again, which multiprocessing does on Windows."""
    from loky import get_reusable_executor

    return get_reusable_executor(core_count(), timeout=120, env=_ONE_THREAD)


@dataclass(frozen=True)
class Workers:
    cache: Cache
    progress: Progress = silent

    def warm_up(self, prepare: Callable[[], None]) -> None:
        """Starts the workers on their imports, while this process has other work."""
        for _ in range(core_count() if core_count() > 1 else 0):
            pool().submit(prepare)

    def run(self, task: str, jobs: dict[str, Job]) -> dict[str, bytes]:
        """By cache slot. Each result is kept as it arrives, so an interrupted run resumes."""
        done = {slot: content for slot, job in jobs.items() if (content := self.cache.get(slot, job.key)) is not None}
        pending = {slot: job for slot, job in jobs.items() if slot not in done}
        if pending:
            self.progress(task, len(done), len(jobs))
        for slot, content in _finished(pending):
            done[slot] = content
            self.cache.put(slot, jobs[slot].key, content)
            self.progress(task, len(done), len(jobs))
        return {slot: done[slot] for slot in jobs}


def _finished(jobs: dict[str, Job]) -> Iterator[tuple[str, bytes]]:
    if len(jobs) < 2 or core_count() == 1:
        yield from ((slot, job.make()) for slot, job in jobs.items())
        return
    executor = pool()
    futures = {executor.submit(job.make): slot for slot, job in jobs.items()}
    try:
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    except BaseException:
        executor.shutdown(kill_workers=True)
        raise
