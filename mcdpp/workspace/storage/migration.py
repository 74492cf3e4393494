"""Brings what an earlier version stored into the present form.

A database is not rewritten when it is opened. Each project and run is migrated as it is read, and stored in
the new form when it is next saved, so a fault in one of them cannot harm the others.
"""

import re
from typing import Any, TypeVar

import msgspec

VERSION = 2
"""Of the database and of the project file alike."""

T = TypeVar("T")

_LOOSE_PROMISE = re.compile(rb'"srlg"\s*:')
_WHOLE_PROMISE = re.compile(rb'"promise"\s*:\s*\{\s*"disjoint"')


def decode_stored(body: bytes, kind: type[T]) -> T:
    """Raises `ValueError` if `body` is damaged."""
    if _LOOSE_PROMISE.search(body) and not _WHOLE_PROMISE.search(body):
        body = msgspec.json.encode(_with_promises(msgspec.json.decode(body)))
    return msgspec.json.decode(body, type=kind)


def _with_promises(value: Any) -> Any:
    """Version 1 kept the two fields of a promise loose: in settings, results and least-shared routings."""
    if isinstance(value, list):
        return [_with_promises(item) for item in value]
    if not isinstance(value, dict):
        return value
    migrated = {name: item if name == "network" else _with_promises(item) for name, item in value.items()}
    if isinstance(migrated.get("srlg"), bool):
        disjoint = migrated.pop("disjoint" if "disjoint" in migrated else "mode", "edge")
        migrated["promise"] = {"disjoint": disjoint, "srlg": migrated.pop("srlg")}
    return migrated
