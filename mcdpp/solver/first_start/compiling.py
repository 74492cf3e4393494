"""Compiles the kernels with Numba. As a program it fills the cache, and may outlive its parent."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

from filelock import FileLock, Timeout

from mcdpp.solver.first_start import kernel_cache
from mcdpp.solver.first_start.precompile import call_every_entry
from mcdpp.solver.kernels import jit

_USUAL = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def compile_kernels(cache: Path | None) -> None:
    """Or load them from `cache`. They take over only once all are ready, so no solve waits halfway."""
    import numba

    settings: Any = numba.config
    usual_folder, settings.CACHE_DIR = settings.CACHE_DIR, str(cache or "")
    try:
        jit.on_trial.compiled = _dispatchers(numba.njit, is_cached=cache is not None)
    finally:
        settings.CACHE_DIR = usual_folder
    call_every_entry()
    jit.COMPILED.update(jit.on_trial.compiled)


def _dispatchers(njit: Any, *, is_cached: bool) -> dict[Callable[..., Any], Any]:
    """Each kernel is copied into a namespace in which the others are compiled too."""
    entries, namespaces, compiled = set(jit.ENTRIES.values()), dict[str, dict[str, Any]](), {}
    for function, options in jit.OPTIONS.items():
        namespace = namespaces.setdefault(function.__module__, dict(function.__globals__))
        copy = FunctionType(function.__code__, namespace, function.__name__)
        # Unpacking the arguments from Python takes much of the time to compile, and only entries need it.
        own = {"cache": is_cached} if function in entries else {"no_cpython_wrapper": True}
        compiled[function] = njit(**_USUAL, **own, **options)(copy)
    for namespace in namespaces.values():
        for name, value in namespace.items():
            if isinstance(value, FunctionType):
                namespace[name] = compiled.get(jit.ENTRIES.get(value, value), value)
    return {function: compiled[function] for function in entries}


def lock(timeout: float = -1) -> FileLock:
    """Held while the cache is filled."""
    return FileLock(kernel_cache.folder().with_suffix(".lock"), timeout)


def _fill_cache() -> None:
    with contextlib.suppress(Timeout), lock(timeout=0):
        if not kernel_cache.is_whole():
            kernel_cache.clear()
            compile_kernels(kernel_cache.folder())
            kernel_cache.seal()


if __name__ == "__main__":
    with contextlib.suppress(AttributeError, OSError):  # Windows has no such call.
        os.nice(5)
    _fill_cache()
