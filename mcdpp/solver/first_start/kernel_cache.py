"""The folder in which the compiled kernels are kept, and whether it is whole."""

import hashlib
import os
import platform
import shutil
import sys
import time
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import platformdirs

_SEAL = "seal"
_KEPT_DAYS = 30


@cache
def folder() -> Path:
    """Named after all that the code depends on. Numba itself would miss a change in a kernel's callees."""
    numba = find_spec("numba")
    digest = hashlib.sha256(f"{sys.version} {platform.machine()} {platform.node()}".encode())
    here = Path(__file__).parent
    sources = [*sorted(here.parent.glob("kernels/*.py")), here / "precompile.py", here / "compiling.py"]
    for file in [
        *sources,
        *([Path(numba.origin).with_name("_version.py")] if numba and numba.origin else []),
    ]:
        digest.update(os.fsencode(file) + file.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("mcdpp")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def is_whole() -> bool:
    """Numba would crash on a file that is cut short."""
    try:
        return (folder() / _SEAL).read_text(encoding="ascii") == _digest()
    except (OSError, UnicodeError):
        return False


def clear() -> None:
    """This folder, and those of other versions that are long out of use."""
    for other in folder().parent.glob("kernels-*/"):
        if other == folder() or time.time() - other.stat().st_mtime > _KEPT_DAYS * 86_400:
            shutil.rmtree(other, ignore_errors=True)
    folder().mkdir(parents=True, exist_ok=True)


def seal() -> None:
    (folder() / _SEAL).write_text(_digest(), encoding="ascii")


def _digest() -> str:
    digest = hashlib.sha256()
    for file in sorted(folder().rglob("*.nb?")):
        digest.update(file.name.encode() + file.read_bytes())
    return digest.hexdigest()
