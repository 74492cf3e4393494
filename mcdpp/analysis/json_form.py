"""Answers as the plain data that JSON holds."""

from dataclasses import asdict, fields
from typing import Any


def as_dict(answer: Any, *derived: str) -> dict[str, Any]:
    """The fields of a dataclass, and those of its properties that `derived` names. A promise lies flat."""
    names = [*(field.name for field in fields(answer)), *derived]
    document = {name: _plain(getattr(answer, name)) for name in names}
    promise = document.pop("promise", None)
    return document | (asdict(promise) if promise else {})


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.to_dict() if hasattr(value, "to_dict") else value
