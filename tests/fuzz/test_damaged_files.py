import os
import re
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="Only there does the cap on memory hold.")
def test_each_ends_in_an_answer_or_an_input_error(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "tests.fuzz.run", tmp_path, "0", "20"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # Each thread takes address space.
        capture_output=True,
        text=True,
    )
    assert (done.returncode, list(tmp_path.iterdir())) == (0, []), done.stdout + done.stderr
    assert min(map(int, re.fullmatch(r"(\d+) read, (\d+) refused\n", done.stdout).groups())) > 300
