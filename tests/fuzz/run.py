"""Reads damaged files under caps on memory and processor time, and prints what ends in no `InputError`.

`python -m tests.fuzz.run FOLDER FIRST COUNT` tries so many seeds on each original, and keeps in FOLDER the
files at fault. A crash or a hang ends the run, and leaves its file there too.
"""

import random
import resource
import signal
import sys
import traceback
from collections import Counter
from pathlib import Path

from mcdpp import InputError
from tests.fuzz.mutations import mutated
from tests.fuzz.originals import originals
from tests.memory import peak_megabytes

ADDRESS_SPACE = 3 * 2**30
MOST_RESIDENT_MEGABYTES = 680
"""A reader may take a refused allocation for a damaged file, so what it does get is checked too."""
PROCESSOR_SECONDS = 10


def main(folder, first, count):
    files, outcomes = originals(), Counter()
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    for seed in range(first, first + count):
        for name, (data, read) in files.items():
            damaged, kept = mutated(data, random.Random(f"{name} {seed}")), folder / f"{seed}-{name}"
            kept.write_bytes(damaged)
            signal.setitimer(signal.ITIMER_PROF, PROCESSOR_SECONDS)
            try:
                read(damaged, name)
                outcomes["read"] += 1
            except InputError as error:
                str(error).encode()
                outcomes["refused"] += 1
            except BaseException:  # A panic in Rust is no Exception.
                print(kept.name, traceback.format_exc(-2), flush=True)
                continue
            if peak_megabytes() > MOST_RESIDENT_MEGABYTES:
                sys.exit(f"{kept.name} took too much memory.")
            kept.unlink()
    print(f"{outcomes['read']} read, {outcomes['refused']} refused")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
