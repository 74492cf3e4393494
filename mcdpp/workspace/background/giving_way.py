"""Lets the threads of jobs give way to those of pages. Only Linux has a priority and cores per thread."""

import contextlib
import os
import sys
import threading

_NICENESS = 10


def lower_priority() -> None:
    """Of this thread, and of those that it starts."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, 0, max(_NICENESS, os.getpriority(os.PRIO_PROCESS, 0)))


def spare_a_core(*, is_spared: bool) -> None:
    """Keeps the threads of lower priority off one core, or gives it back to them.

    Priority alone does not help a browser or a proxy on this machine: Linux weighs it within one group of
    processes.
    """
    if sys.platform != "linux":
        return
    process = os.getpid()
    cores, usual = sorted(os.sched_getaffinity(process)), os.getpriority(os.PRIO_PROCESS, process)
    allowed = cores[1:] if is_spared and len(cores) > 1 else cores
    for thread in threading.enumerate():
        with contextlib.suppress(OSError):
            if thread.native_id and os.getpriority(os.PRIO_PROCESS, thread.native_id) > usual:
                os.sched_setaffinity(thread.native_id, allowed)
