"""A process's memory on Linux, for tests and benchmarks.

`getrusage` will not do: a child inherits its parent's peak.
"""

from pathlib import Path


def peak_megabytes() -> float:
    return _megabytes("self", "VmHWM")


def resident_megabytes(process_id: int) -> float:
    return _megabytes(str(process_id), "VmRSS")


def _megabytes(process: str, field: str) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split(f"{field}:")[1].split()[0]) / 1024
