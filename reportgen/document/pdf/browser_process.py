"""Running a browser so that we can tell whether it is working, and can end it with all that it started."""

import os
import subprocess
import sys
import time
from contextlib import suppress

import psutil

SECONDS_TO_END = 1.0


class BrowserProcess:
    """A running browser. `signature` is an argument of `command` that no other process on the machine has.

    A browser may hand the work to a new process and exit. That process is known by the signature, so the windows
    that the user has open in the same browser are never touched.
    """

    def __init__(self, command: list[str], signature: str) -> None:
        self._signature = signature
        self._there_before = set(psutil.process_iter())
        # No pipes: a child that outlived the browser would hold them open.
        self._first = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=sys.platform != "win32",
        )
        self._processor_seconds: dict[psutil.Process, float] = {}  # of each process that is part of this browser

    def processor_seconds(self) -> float:
        """The processor time that all of its processes have used so far."""
        for process in self._running():
            with suppress(psutil.Error):
                times = process.cpu_times()
                self._processor_seconds[process] = times.user + times.system
        return sum(self._processor_seconds.values())

    def has_failed(self) -> bool:
        """Whether it has exited with an error, and left no process that could still do the work."""
        return bool(self._first.poll()) and not self._running()

    def end(self) -> None:
        """Asks its processes to stop, so that they can remove their temporary files, and kills those that stay."""
        for stop in (psutil.Process.terminate, psutil.Process.kill):
            for process in self._running():
                with suppress(psutil.Error):
                    stop(process)
            deadline = time.monotonic() + SECONDS_TO_END
            while self._running() and time.monotonic() < deadline:
                time.sleep(0.05)
        self._first.poll()  # or it would linger in the system's list of processes

    def _running(self) -> list[psutil.Process]:
        """Its live processes, with any that have started since the last look."""
        # A child is known by its parent, so the earlier numbers go first. One that did not seem to belong is looked at
        # again, since a process has no arguments while it is starting.
        unplaced = set(psutil.process_iter()) - self._there_before - set(self._processor_seconds)
        for process in sorted(unplaced, key=lambda process: process.pid):
            with suppress(psutil.Error, OSError):
                if self._belongs(process):
                    self._processor_seconds[process] = 0.0
        return [process for process in self._processor_seconds if _is_alive(process)]

    def _belongs(self, process: psutil.Process) -> bool:
        # A child whose parent has exited keeps the parent's number on Windows, and its session elsewhere.
        if sys.platform == "win32":
            started_by_it = self._first.pid in (process.pid, process.ppid())
        else:
            started_by_it = os.getsid(process.pid) == self._first.pid
        if started_by_it or any(parent in self._processor_seconds for parent in process.parents()):
            return True
        return self._signature in process.cmdline()


def _is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False
