"""Marks functions as kernels. They are plain Python, and run as such until `compiling` has done its work."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS: dict[Callable[..., Any], dict[str, Any]] = {}
"""Every kernel, with what Numba is told about it besides the usual."""
ENTRIES: dict[Callable[..., Any], Callable[..., Any]] = {}
"""The kernel behind each function that Python may call."""
COMPILED: dict[Callable[..., Any], Callable[..., Any]] = {}
on_trial = threading.local()
"""Its `compiled` stands for `COMPILED` in the thread that tries the kernels out."""


def kernel(function: Function) -> Function:
    """Only other kernels may call it. Without reference counting it is faster, but cannot allocate."""
    OPTIONS[function] = {}
    return function


def inlined(function: Function) -> Function:
    """Like `kernel`, but pasted into its callers, so that it may return a slice."""
    OPTIONS[function] = {"inline": "always"}
    return function


def approximate_kernel(function: Function) -> Function:
    """Like `kernel`, but free to reorder sums. Never for a value that a bound depends on."""
    OPTIONS[function] = {"fastmath": {"reassoc"}}
    return function


def entry(function: Function) -> Function:
    """A kernel that Python calls. It belongs in `precompile`."""

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if compiled := COMPILED.get(function) or getattr(on_trial, "compiled", {}).get(function):
            return compiled(*arguments)
        with np.errstate(all="ignore"):
            return function(*arguments)

    ENTRIES[call] = kernel(function)
    return cast(Function, call)


wide = cast(Callable[[Any], int], np.int64)
"""Widens an index to 64 bits. A kernel is compiled again for each type that it is called with."""
