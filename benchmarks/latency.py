"""How long `mcdpp solve` takes as a whole process, and how long each method takes to stop.

python -m benchmarks.latency
"""

import os
import statistics
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

from benchmarks.catalogue import FOLDER, Case, cases
from mcdpp import solve
from mcdpp.model import Method
from mcdpp.solver import warm_up

_STOP_AFTER = (0.02, 0.3, 1.0, 3.0)


def start_up_seconds() -> float:
    files = FOLDER / "networks" / "mesh676.json", FOLDER / "vpns" / "mesh676-117.csv"
    # An installation by pip has its bytecode, so let Python keep it here too.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "mcdpp", "solve", *files], check=True, capture_output=True, env=environment
    )
    return time.perf_counter() - start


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
    print(f"mcdpp solve on mesh676-117e: {statistics.median(start_up_seconds() for _ in range(7)):.2f} s")
    chosen = [
        case
        for case in cases("hard", "scale")
        if case.name in ("europe-far8n", "world-150n", "mesh6760-1170e")
    ]
    for method in get_args(Method):
        slowest = max(stop_seconds(case, method, after) for case in chosen for after in _STOP_AFTER)
        print(f"Slowest stop of {method}: {slowest:.3f} s", flush=True)


if __name__ == "__main__":
    main()
