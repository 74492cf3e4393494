"""How much input is accepted. Each limit lies well above real use."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from mcdpp.formats.parsing.faults import FileError

MAX_BYTES = 50 * 2**20
MAX_NODES = 100_000
MAX_LINKS = 200_000
MAX_LINES = 2_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000
MAX_ELEMENTS = 5_000_000
"""Of XML or JSON. They are counted before parsing, which takes far more memory than the file."""
MAX_DEPTH = 64

T = TypeVar("T")


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise FileError(f"it has more than {limit:,} {what}, which is the limit.")


def require_size(size: int, state: str = "") -> None:
    if size > MAX_BYTES:
        raise FileError(f"it is larger than {MAX_BYTES // 2**20} MB{state}, which is the limit.")


def require_shallow(root: T, children: Callable[[list[T]], Iterable[T]]) -> None:
    """Refuse a tree that nests too deeply. `children` maps one level of it to the next."""
    level = [root]
    for _ in range(MAX_DEPTH):
        level = list(children(level))
        if not level:
            return
    raise too_deep()


def too_deep(place: str = "") -> FileError:
    return FileError(f"it nests more than {MAX_DEPTH} levels deep, which is the limit.", place)
