"""The decorator that compiles a kernel and caches it per user."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"cache": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_settings: Any = numba.config
_CACHE_ROOT = Path(_settings.CACHE_DIR or platformdirs.user_cache_dir("mcdpp"))


def kernel(function: Function) -> Function:
    """Compile `function` without reference counting, which is faster, but means that it cannot allocate."""
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Like `kernel`, but pasted into its callers, so that it may return a slice."""
    return _compile(function, _nrt=False, inline="always")


def approximate_kernel(function: Function) -> Function:
    """Like `kernel`, but free to reorder sums. Never for a value that a bound depends on."""
    return _compile(function, _nrt=False, fastmath={"reassoc"})


def _compile(function: Function, **options: Any) -> Function:
    # Numba notices a change in a kernel's own file only, yet its cached code holds its callees too.
    module = function.__module__.rpartition(".")[2]
    usual_folder = _settings.CACHE_DIR
    _settings.CACHE_DIR = str(_CACHE_ROOT / f"{module}-{_fingerprint(module)}")
    try:
        return cast(Function, numba.njit(**_OPTIONS, **options)(function))
    finally:
        _settings.CACHE_DIR = usual_folder


@cache
def _fingerprint(module: str) -> str:
    source = Path(__file__).with_name(f"{module}.py").read_text(encoding="utf-8")
    imported = re.findall(r"^from mcdpp\.solver\.kernels\.(\w+) import", source, flags=re.MULTILINE)
    return hashlib.sha256((source + "".join(map(_fingerprint, imported))).encode()).hexdigest()[:12]


wide = cast(Callable[[Any], int], np.int64)
"""Widens an index to 64 bits. A kernel is compiled again for each type that it is called with."""
