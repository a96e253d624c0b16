"""Running a reportgen command and measuring its time and memory."""

import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Measured:
    seconds: float
    processor_seconds: float
    megabytes: float


def measure(*arguments: str | Path) -> Measured:
    """Return the wall time, the processor time and the peak resident memory of the command and its workers together."""
    words = [str(argument) for argument in arguments]
    started = time.perf_counter()
    peak_bytes = 0
    processor_seconds = {}  # by process, as last seen
    command = psutil.Popen(
        [sys.executable, "-m", "reportgen", *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while True:
        with suppress(psutil.Error):
            processes = [command, *command.children(recursive=True)]
            peak_bytes = max(peak_bytes, sum(process.memory_info().rss for process in processes))
            for process in processes:
                times = process.cpu_times()
                processor_seconds[process.pid] = times.user + times.system
        with suppress(psutil.TimeoutExpired):
            if command.wait(0.1):
                raise RuntimeError(f"reportgen {' '.join(words)} failed")
            return Measured(time.perf_counter() - started, sum(processor_seconds.values()), peak_bytes / 1e6)
