"""How the solver starts its helper processes."""

import subprocess
import sys
from typing import Any

BEYOND_CTRL_C: dict[str, Any]
"""Keywords of `Popen` for a process that the terminal's Ctrl-C does not reach."""

if sys.platform == "win32":
    BEYOND_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    BEYOND_CTRL_C = {"start_new_session": True}
