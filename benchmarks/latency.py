"""How long `mcdpp solve` takes as a whole process, also on a first start, and each method to stop.

python -m benchmarks.latency
"""

import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import get_args

from benchmarks.catalogue import FOLDER, Case, cases
from mcdpp import solve
from mcdpp.model import Method
from mcdpp.paths import app_root
from mcdpp.samples import Sample, list_samples
from mcdpp.solver import warm_up

_STOP_AFTER = (0.02, 0.3, 1.0, 3.0)


def command_seconds(*arguments: str | Path, cache: str | None = None) -> float:
    # An installation by pip has its bytecode, so let Python keep it here too.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment |= {"NUMBA_CACHE_DIR": cache} if cache else {}
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "mcdpp", *arguments], check=True, capture_output=True, env=environment
    )
    return time.perf_counter() - start


def wait_for_compiler(cache: str) -> None:
    """It outlives the process that set it off, and would slow what is measured next."""
    while not any(Path(cache).glob("*/seal")):
        time.sleep(0.2)


def print_first_start(sample: Sample) -> None:
    files = [app_root() / "sample_networks" / name for name in (sample.network_file, sample.vpn_file)]
    command = "solve", *files, "--disjoint", sample.disjoint
    warm = statistics.median(command_seconds(*command) for _ in range(3))
    with tempfile.TemporaryDirectory() as cache:
        start, cold = time.perf_counter(), command_seconds(*command, cache=cache)
        wait_for_compiler(cache)
    print(
        f"mcdpp solve on the sample {sample.key}: {warm:.2f} s; with an empty cache {cold:.2f} s, "
        f"{cold / warm:.1f} times as long. Compiled after {time.perf_counter() - start:.0f} s."
    )


def stop_seconds(case: Case, method: Method, after: float) -> float:
    network, vpn = case.load()
    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solve, network, vpn, case.promise.disjoint, method, stop=stop)
        time.sleep(after)
        start = time.perf_counter()
        stop.set()
        running.result()
        return time.perf_counter() - start


def main() -> None:
    warm_up.wait(None)
    files = FOLDER / "networks" / "mesh676.json", FOLDER / "vpns" / "mesh676-117.csv"
    seconds = statistics.median(command_seconds("solve", *files) for _ in range(7))
    print(f"mcdpp solve on mesh676-117e: {seconds:.2f} s")
    print_first_start(next(sample for sample in list_samples() if sample.key == "europe"))
    chosen = [
        case
        for case in cases("crossing", "scale")
        if case.name in ("europe-any12n", "world-150n", "mesh6760-1170e")
    ]
    for method in get_args(Method):
        slowest = max(stop_seconds(case, method, after) for case in chosen for after in _STOP_AFTER)
        print(f"Slowest stop of {method}: {slowest:.3f} s", flush=True)


if __name__ == "__main__":
    main()
