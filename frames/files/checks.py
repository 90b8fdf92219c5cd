"""The ``[checks]`` of a member file, and the rows of a table of forces."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from frames.building.entry import Entry
from frames.building.requests import read_transfer
from frames.building.sections import read_section
from frames.errors import InputError, Problem, shown
from frames.files.check_columns import FLAGS, FORCES, NUMBERS, completed, refuse_magnifiers
from frames.files.decoding import refusal
from frames.files.reading import Reading
from frames.files.tables import Table, read_table
from frames.load_transfer import LoadTransfer
from frames.member_file import Checks
from frames.open_shapes import Angle, DoubleAngle, Tee
from frames.sections import ConcreteSection, ElasticSection, Section, SteelSection
from frames.shapes import Box
from frames.units import Array, Mask

CHECK_KEYS = ("section", "steel", *NUMBERS, *FLAGS, "transfer")
_LABELS = {
    "name": ("check", "member", "element", "id", "label"),
    "combination": ("combo", "case", "load case", "load combination", "output case"),
    "station": (),
}
_HEADINGS = _LABELS | {key: ("L",) * (key == "length") for key in CHECK_KEYS if key != "transfer"}
_SLIPS_A_RULE = 10


@dataclass
class _Rows:
    """Checks as they were given: NaN is a number left out."""

    names: list[str]
    sections: list[str]
    columns: dict[str, Array]
    problem: Callable[[int, str, str], Problem]


def read_checks(reading: Reading, forces: str | None, tension_positive: bool) -> Checks:
    """The file's checks, then the table's rows. Slips are noted in ``reading``."""
    own, transfers = _own_checks(reading)
    parts, kept = [own], list(range(len(own.names)))
    if forces:
        with reading.attempt():
            table = read_table(forces, _HEADINGS, (*_LABELS, "section", "steel"), "forces")
            rows, lenders = _table_checks(reading, table, own, tension_positive)
            parts.append(rows)
            # An entry that only lends its section and lengths to rows is no check of its own.
            unloaded = np.isfinite([own.columns[key] for key in FORCES]).sum(axis=0) == 0
            kept = [i for i in kept if not (i in lenders and unloaded[i] and i not in transfers)]
    columns = [_complete(reading, part) for part in parts]
    rows_kept = [*kept, *range(len(own.names), sum(len(part.names) for part in parts))]
    names = [name for part in parts for name in part.names]
    sections = [section for part in parts for section in part.sections]
    return Checks(
        _distinct([names[row] for row in rows_kept]),
        [sections[row] for row in rows_kept],
        {key: np.concatenate([part[key] for part in columns])[rows_kept] for key in columns[0]},
        {row: transfers[index] for row, index in enumerate(kept) if index in transfers},
    )


def _complete(reading: Reading, rows: _Rows) -> dict[str, Array]:
    frame, sound = reading.frame, np.array([bool(name) for name in rows.sections], dtype=bool)

    def slip(wrong: Mask, key: str, message: str) -> None:
        for index in np.flatnonzero(wrong & sound)[:_SLIPS_A_RULE].tolist():
            reading.entry.problems.append(rows.problem(index, key, message))

    def whose_section(test: Callable[[Section], bool]) -> Mask:
        names = {name for name, each in frame.sections.items() if test(each)}
        return np.array([name in names for name in rows.sections], dtype=bool)

    concrete = whose_section(lambda section: isinstance(section, ConcreteSection))
    bare = whose_section(lambda section: isinstance(section, SteelSection))
    refuse_magnifiers(rows.columns, sound & ~concrete, slip, frame.warnings)
    twists = whose_section(_twists_under_My)
    return completed(rows.columns, bare, twists, slip, frame.units, frame.warnings)


def _twists_under_My(section: Section) -> bool:
    if not isinstance(section, SteelSection):
        return False
    shape = section.shape
    wide_box = isinstance(shape, Box) and shape.B > shape.H
    return wide_box or isinstance(shape, Angle | DoubleAngle | Tee)


def _section(reading: Reading, entry: Entry, section: Any, steel: Any) -> str:
    """A section of the file or, with a steel, a shape of the catalogue."""
    frame = reading.frame
    if section is None:
        entry.slip("section", "no section is given; name one from [sections]")
        return ""
    if steel is None:
        name = entry.known("section", section, "section", frame.sections)
        if isinstance(frame.sections.get(name), ElasticSection):
            entry.slip("section", "an elastic section has no strength; name a real one")
        return name
    if section in list(frame.sections):
        entry.slip("steel", f"section {shown(section)} has its own steel; remove this one")
        return ""
    try:
        made = read_section(entry.place, {"shape": section, "steel": steel}, frame._materials)
    except InputError as error:
        entry.problems += [
            replace(p, place=p.place.replace("shape", "section")) for p in error.found
        ]
        return ""
    assert isinstance(made, SteelSection)
    name = f"{made.shape.name} {made.steel.name}"
    if frame.sections.setdefault(name, made) != made:
        entry.slip("section", f'[sections] has another "{name}"; rename it')
    return name


def _own_checks(reading: Reading) -> tuple[_Rows, dict[int, LoadTransfer]]:
    entries, transfers = reading.named("checks"), {}
    columns = {key: np.full(len(entries), math.nan) for key in (*NUMBERS, *FLAGS)}
    names: dict[str, None] = {}
    sections = [""] * len(entries)
    for row, (typed, table) in enumerate(entries.items()):
        entry = Entry(f"checks.{typed}", reading.frame.units)
        name = entry.new_name("check", typed, names)
        names[name if name and name not in names else f"{typed} ({row})"] = None
        with reading.attempt():
            keys = entry.keys("", table, CHECK_KEYS, ("section",))
            section = (
                _section(reading, entry, keys["section"], keys.get("steel"))
                if "section" in keys
                else ""
            )
            for key, value in keys.items():
                if key in NUMBERS:
                    columns[key][row] = entry.number(key, value, NUMBERS[key].dimension)
                elif key in FLAGS:
                    columns[key][row] = entry.flag(key, value)
            if "transfer" in keys and section:
                transfers[row] = read_transfer(
                    entry, keys["transfer"], reading.frame.sections[section]
                )
            entry.done()
            sections[row] = section
    listed = list(names)

    def problem(row: int, key: str, message: str) -> Problem:
        return Problem(f"checks.{listed[row]}.{key}", message)

    return _Rows(listed, sections, columns, problem), transfers


def _table_checks(
    reading: Reading, table: Table, own: _Rows, tension_positive: bool
) -> tuple[_Rows, set[int]]:
    """The rows, and the entries of ``[checks]`` from which some took what they lack."""
    frame, count = reading.frame, len(table.rows)
    frame.warnings += table.warnings
    frame.sources += (Path(table.file).absolute(),)
    if not count or table.columns.keys().isdisjoint(FORCES):
        raise refusal(Path(table.file), "the table has no forces; give rows with P, Mx, My or V")
    before = len(reading.entry.problems)
    columns = {key: _column(reading, table, key) for key in (*NUMBERS, *FLAGS)}
    unreadable = len(reading.entry.problems) > before
    if tension_positive:
        columns["P"] = 0.0 - columns["P"]
    elif np.count_nonzero(columns["P"] < 0) > 0.8 * count:
        frame.warnings.append(
            f"Most P in {Path(table.file).name} are negative, which is tension here; if the table "
            "has compression negative, set tension_positive = true under [tables]."
        )
    labels = [_texts(table, key) for key in _LABELS]
    row_of = {name: row for row, name in enumerate(own.names)}
    lender = np.array([row_of.get(name, -1) for name in labels[0]])
    for key in columns.keys() - FORCES if own.names else ():
        lent = np.isnan(columns[key]) & (lender >= 0)
        columns[key][lent] = own.columns[key][lender[lent]]
    sections = _table_sections(
        reading, table, [own.sections[i] if i >= 0 else None for i in lender]
    )
    names = [
        " / ".join(filter(None, parts)) or f"row {number}"
        for number, *parts in zip(table.rows, *labels, strict=True)
    ]
    rows = _Rows(names, [""] * count if unreadable else sections, columns, table.problem)
    return rows, set(lender.tolist())


def _column(reading: Reading, table: Table, key: str) -> Array:
    if key not in table.columns:
        return np.full(len(table.rows), math.nan)
    if key in NUMBERS:
        return table.numbers(
            key, NUMBERS[key].dimension, reading.frame.units, reading.entry.problems
        )
    cells, flags = table.columns[key], {None: math.nan}
    for cell in list(dict.fromkeys(cells).keys() - {None})[: _SLIPS_A_RULE * 3]:
        entry = Entry("", reading.frame.units)
        flags[cell] = entry.flag(key, cell)
        reading.entry.problems += [
            table.problem(cells.index(cell), key, p.message) for p in entry.problems
        ]
    return np.array([flags.get(cell, math.nan) for cell in cells], dtype=float)


def _texts(table: Table, key: str) -> list[str]:
    cells = table.columns.get(key, [None] * len(table.rows))
    return [
        "" if cell is None else f"{cell:.15g}" if type(cell) is float else _one_line(str(cell))
        for cell in cells
    ]


def _one_line(text: str) -> str:
    return (
        text if text.isprintable() else " ".join(re.sub(r"[\0-\x1f\x7f-\x9f]", " ", text).split())
    )


def _table_sections(reading: Reading, table: Table, lent: list[str | None]) -> list[str]:
    """Each distinct pair of section and steel is looked up once."""
    found: dict[tuple[str, str], str] = {}
    pairs = list(zip(_texts(table, "section"), _texts(table, "steel"), strict=True))
    for index, pair in enumerate(pairs):
        if pair not in found and (pair[0] or lent[index] is None):
            entry, found[pair] = Entry("", reading.frame.units), ""
            with reading.attempt(relocate=partial(_in_row, table, index)):
                name = _section(reading, entry, pair[0] or None, pair[1] or None)
                entry.done()
                found[pair] = name
    return [found[pair] if pair[0] else own or "" for pair, own in zip(pairs, lent, strict=True)]


def _in_row(table: Table, index: int, problem: Problem) -> Problem:
    return table.problem(index, problem.place.strip("."), problem.message)


def _distinct(names: list[str]) -> list[str]:
    """Rows that share a name are numbered in order, so that none hides another in the results."""
    counts, taken = Counter(names), set(names)
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        numbered = name
        while counts[name] > 1 and numbered in taken:
            seen[name] += 1
            numbered = f"{name} ({seen[name]})"
        taken.add(numbered)
        distinct.append(numbered)
    return distinct
