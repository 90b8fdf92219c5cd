"""Plain data into a typed record (a dataclass or msgspec Struct), with every slip at once.

Keywords are read in any case, and a field annotated with a ``Dimension`` takes a quantity.
"""

import dataclasses
import math
import numbers
from collections.abc import Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    TypeVar,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    overload,
)

from frames.building.entry import Entry, is_list
from frames.errors import InputError, shown
from frames.units import NUMBER, Dimension, Units

Record = TypeVar("Record")


@overload
def convert(
    data: Any, kind: type[Record], place: str = "", units: Units | None = None
) -> Record: ...
@overload
def convert(data: Any, kind: Any, place: str = "", units: Units | None = None) -> Any: ...
def convert(data: Any, kind: Any, place: str = "", units: Units | None = None) -> Any:
    """``data`` as a ``kind``. Raises InputError with each slip's place under ``place``."""
    entry = Entry(place, units or Units())
    record = read_as(entry, "", data, kind)
    entry.done()
    return record


def read_as(entry: Entry, key: str, value: Any, kind: Any, notes: tuple[Any, ...] = ()) -> Any:
    """One value as the given type. ``notes`` are the annotations met on the way down."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return read_as(entry, key, value, arguments[0], notes + arguments[1:])
    if origin in (Union, UnionType):
        return _either(entry, key, value, arguments, notes)
    before = len(entry.problems)
    if origin is Literal and all(isinstance(word, str) for word in arguments):
        return entry.keyword(key, value, {word: word for word in arguments})
    if origin in (list, tuple, Sequence):
        read = _sequence(entry, key, value, kind, notes)
    elif origin in (dict, Mapping):
        inner = entry.within(key)
        read = {
            read_as(inner, str(name), name, arguments[0]): read_as(
                inner, str(name), item, arguments[1], _dimensions(notes)
            )
            for name, item in entry.table(key, value).items()
        }
    elif _is_record(kind):
        return _record(entry, key, value, kind)
    else:
        read = _scalar(entry, key, value, kind, notes)
    limits = [note for note in notes if not isinstance(note, Dimension)]
    if limits and len(entry.problems) == before:
        _by_msgspec(entry, key, read, Annotated[(origin or kind, *limits)])
    return read


def _dimensions(notes: tuple[Any, ...]) -> tuple[Dimension, ...]:
    return tuple(note for note in notes if isinstance(note, Dimension))


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (
        dataclasses.is_dataclass(kind) or hasattr(kind, "__struct_fields__")
    )


def _scalar(entry: Entry, key: str, value: Any, kind: Any, notes: tuple[Any, ...]) -> Any:
    if kind is bool:
        return entry.flag(key, value)
    if kind is float:
        return entry.number(key, value, (*_dimensions(notes), NUMBER)[0])
    if kind is int:
        return entry.count(key, value, -math.inf, math.inf)
    if kind is str:
        return value if isinstance(value, str) else entry.name(key, value)
    return _by_msgspec(entry, key, value, kind)


def _by_msgspec(entry: Entry, key: str, value: Any, kind: Any) -> Any:
    import msgspec  # a frame file seldom comes this way, and start-up time counts

    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        wanted = str(error).replace("`float`", "a number").replace("`int`", "a whole number")
        wanted = wanted.replace("`array`", "a list").replace("Expected", "give")
        entry.slip(key, f"cannot use {shown(value)}: {wanted}")
        return value


def _sequence(entry: Entry, key: str, value: Any, kind: Any, notes: tuple[Any, ...]) -> Any:
    items, kinds = list(value) if is_list(value) else [value], get_args(kind)
    if get_origin(kind) is not tuple or kinds[-1] is ...:
        kinds = kinds[:1] * len(items)
    elif len(kinds) != len(items):
        entry.slip(key, f"cannot use {shown(value)}: give a list of {len(kinds)}")
    read = [
        read_as(entry, f"{key}[{index}]", item, each, _dimensions(notes))
        for index, (item, each) in enumerate(zip(items, kinds, strict=False), start=1)
    ]
    return tuple(read) if get_origin(kind) is tuple else read


def _either(
    entry: Entry, key: str, value: Any, kinds: tuple[Any, ...], notes: tuple[Any, ...]
) -> Any:
    """The first type that fits, trying first those of the value's own sort."""
    if value is None and NoneType in kinds:
        return None
    trials = []
    for kind in sorted(kinds, key=lambda kind: not _same_sort(value, kind)):
        if kind is not NoneType:
            trial = Entry(entry.place, entry.units)
            read = read_as(trial, key, value, kind, notes)
            if not trial.problems:
                return read
            trials.append(trial)
    entry.problems += trials[0].problems
    return None


def _same_sort(value: Any, kind: Any) -> bool:
    origin = get_origin(kind) or kind
    if origin is Annotated:
        return _same_sort(value, get_args(kind)[0])
    if isinstance(value, Mapping):
        return origin in (dict, Mapping) or _is_record(kind)
    if is_list(value):
        return origin in (list, tuple, Sequence)
    if isinstance(value, bool):
        return origin is bool
    return origin in ((int, float) if isinstance(value, numbers.Real) else (str, Literal))


@cache
def record_fields(kind: Any) -> dict[str, tuple[str, Any, bool]]:
    """Each key's attribute, type, and whether it is required."""
    hints = get_type_hints(kind, include_extras=True)
    if not dataclasses.is_dataclass(kind):
        import msgspec

        described = msgspec.structs.fields(kind)
        return {f.encode_name: (f.name, hints[f.name], f.required) for f in described}
    return {
        f.name: (f.name, hints[f.name], f.default is f.default_factory is dataclasses.MISSING)
        for f in dataclasses.fields(kind)
        if f.init
    }


def _record(entry: Entry, key: str, value: Any, kind: Any) -> Any:
    if isinstance(value, kind):
        return value
    fields, before, inner = record_fields(kind), len(entry.problems), entry.within(key)
    required = [name for name, (_, _, needed) in fields.items() if needed]
    read = {
        fields[name][0]: read_as(inner, name, item, fields[name][1])
        for name, item in entry.keys(key, value, fields, required).items()
    }
    if len(entry.problems) == before:
        try:
            return kind(**read)
        except InputError as error:
            entry.absorb(error)
        except ValueError as error:
            entry.slip(key, str(error))
    return None
