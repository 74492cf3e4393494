import os

import mcdpp
from mcdpp.solver.highs import highs_runner
from tests.analysis.support import sample

CHATTER = """
import os, sys

def chatter(frame, event, _):
    if event == "call" and frame.f_code.co_name == "send":
        print("from Python", flush=True)
        os.write(1, b"from a library")

print("a banner\\n" * 20_000, end="without an end of line", flush=True)
sys.setprofile(chatter)
"""


def test_stray_prints_do_not_break_the_workers_messages(tmp_path, monkeypatch):
    monkeypatch.setattr(highs_runner, "_MAX_VARIABLES_IN_THREAD", 0)
    (tmp_path / "sitecustomize.py").write_text(CHATTER)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    result = mcdpp.solve(*sample("dfn"), "edge", "milp", time_limit=120)
    assert (result.status, result.cost) == ("optimal", 2700)
