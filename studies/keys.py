"""Keys for stored results: a digest of every input that a result depends on."""

import dataclasses
import hashlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from frames.sections import Section


def key_of(*inputs: Any) -> str:
    """The same text for equal inputs, in any process and on any machine."""
    return hashlib.sha256(_spelled(inputs).encode("utf-8", "surrogatepass")).hexdigest()[:32]


def _spelled(value: Any) -> str:
    if value is None or isinstance(value, bool | str):
        return repr(value)
    if isinstance(value, int | float):
        # Twelve figures hide the last bits, in which the maths libraries of two machines differ.
        return f"{value + 0.0:.12g}"
    if isinstance(value, Section):
        return _spelled_section(value)
    if dataclasses.is_dataclass(value):
        return _spelled_record(value)
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{_spelled(k)}:{_spelled(v)}" for k, v in value.items()) + "}"
    if isinstance(value, tuple | list):
        kind = type(value).__name__ if hasattr(value, "_fields") else ""
        return kind + "(" + ",".join(map(_spelled, value)) + ")"
    raise TypeError(f"a {type(value).__name__} cannot be part of a key")


def _spelled_record(record: Any) -> str:
    """Every field but ``name``: renaming a grade or a rule changes no result."""
    fields = sorted(field.name for field in dataclasses.fields(record) if field.name != "name")
    return type(record).__name__ + _spelled({name: getattr(record, name) for name in fields})


_spelled_section = lru_cache(maxsize=256)(_spelled_record)
