"""A table from a CSV file or a sheet of a workbook, as people and other programs save them."""

import csv
import io
import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from frames.errors import InputError, Problem, shown, unknown
from frames.files.decimals import Decimals
from frames.files.decoding import decode, read_bytes, refusal
from frames.files.workbooks import WIDEST, is_workbook, sheet_rows
from frames.quantities import LARGEST, to_internal, unit_size
from frames.typed import folded, plain, trimmed
from frames.unit_names import parse_unit
from frames.units import Array, Dimension, Units

MOST_ROWS = 1_000_000
_HEADER_WITHIN = 50
_SLIPS_A_COLUMN = 10
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
_NO_UNIT = ("", "-", "text", "unitless", "unit", "units")
_WITH_UNIT = (
    re.compile(r"(.+?) ?[(\[](.*)[)\]]"),
    re.compile(r"(.+?) ?[,/] ?(.+)"),
    re.compile(r"(.+)[ _](\S+)"),
)
_BARE_NUMBER = re.compile(r"[-+]?[\d.,/ -]*\d(?:[eE][-+]?\d+)?\.?")


@dataclass
class Table:
    """Columns by key. A cell is text or a workbook's value, and None if it is empty."""

    file: str
    sheet: str
    rows: list[int]  # each row's number in the file
    columns: dict[str, list[Any]]
    units: dict[str, str]  # from the header
    decimals: Decimals = field(default_factory=Decimals)
    warnings: list[str] = field(default_factory=list)

    def place(self, index: int) -> str:
        return f'sheet "{self.sheet}", ' * bool(self.sheet) + f"row {self.rows[index]}"

    def problem(self, index: int, key: str, message: str) -> Problem:
        return Problem(f"{self.place(index)}, column {key}", message, self.file)

    def quantity(self, key: str, cell: Any) -> Any:
        """The cell with its column's unit, unless it has its own. Raises ValueError."""
        unit = self.units.get(key)
        if isinstance(cell, str):
            cell = self.decimals.settled(cell)
            return f"{cell} {unit}" if unit and _BARE_NUMBER.fullmatch(plain(cell)) else cell
        return f"{cell:.17e} {unit}" if unit and type(cell) in (int, float) else cell

    def numbers(self, key: str, dimension: Dimension, units: Units, slips: list[Problem]) -> Array:
        """A column in kips and inches, with NaN for an empty cell or a slip."""
        cells, values = self.columns[key], np.full(len(self.rows), math.nan)
        try:
            size = unit_size(self.units.get(key, ""), dimension, units)
        except ValueError as error:
            slips.append(Problem(f"column {key}", str(error), self.file))
            return values
        values[:] = self._plain_numbers(cells)
        values[~(np.abs(values) < LARGEST)] = math.nan
        values *= size
        limit = len(slips) + _SLIPS_A_COLUMN
        for index in np.flatnonzero(np.isnan(values)).tolist():
            if cells[index] is not None and len(slips) < limit:
                try:
                    values[index] = to_internal(
                        self.quantity(key, cells[index]), dimension, units, ""
                    )
                except ValueError as error:
                    slips.append(self.problem(index, key, str(error)))
        return values

    def _plain_numbers(self, cells: list[Any]) -> list[float]:
        """The cells that are plain numbers, which is quick; NaN for the rest."""
        values = []
        points, commas = self.decimals.point == ".", self.decimals.comma == "."
        for cell in cells:
            value = math.nan
            try:
                if type(cell) is not str:
                    value = float(cell) if type(cell) in (int, float) else value
                elif "_" not in cell and (points or "." not in cell):
                    value = float(cell.replace(",", ".") if commas else cell)
            except (ValueError, OverflowError):
                pass
            values.append(value)
        return values


def read_table(
    source: str | Path,
    keys: Mapping[str, Sequence[str]],
    text: Collection[str] = (),
    usual_sheet: str = "",
    skip_others: bool = False,
) -> Table:
    """Read a CSV file, or ``book.xlsx#Sheet``. ``keys`` gives each column's other headings.

    A column with an unknown heading is refused, unless skipped. Keys in ``text`` hold no numbers.
    """
    named = re.fullmatch(r"(.+\.xls[xm])#(.+)", str(source), re.IGNORECASE)
    path, sheet = (Path(named[1]), named[2]) if named else (Path(source), "")
    spellings = {folded(word): key for key, others in keys.items() for word in (key, *others)}
    content, delimiter = read_bytes(path), ""
    warnings: list[str] = []
    if is_workbook(content):
        sheet, rows = sheet_rows(
            path,
            content,
            sheet,
            usual_sheet,
            MOST_ROWS + _HEADER_WITHIN + 1,
            lambda top: _header_row(top, spellings) is not None,
        )
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, "an old or password-protected workbook; save it as plain .xlsx or CSV")
    else:
        delimiter, rows = _csv_rows(path, decode(path, content, warnings), spellings)
    if len(rows) > MOST_ROWS + _HEADER_WITHIN:
        raise refusal(path, f"the table is over the limit of {MOST_ROWS:,} rows; split it")
    table = Table(str(path), sheet, [], {}, {}, warnings=warnings)
    _fill(table, rows, spellings, delimiter, skip_others)
    _take_row_of_units(table, text)
    numeric = (cells for key, cells in table.columns.items() if key not in text)
    typed = "\n".join([cell for cells in numeric for cell in cells if type(cell) is str])
    table.decimals = Decimals.of(typed, delimiter)
    return table


def _csv_rows(path: Path, text: str, spellings: dict[str, str]) -> tuple[str, list[Any]]:
    """The delimiter is the one under which a header with the most known columns appears."""

    def rows(delimiter: str, most: int) -> list[list[str]]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            return list(islice(reader, most))
        except csv.Error:
            message = "a cell runs on for too long; check for a quote that is not closed"
            raise refusal(path, message, f"line {reader.line_num}") from None

    def score(delimiter: str) -> int:
        head = text[:20_000].split("\n")[:_HEADER_WITHIN]
        return max(_known(line.replace('"', "").split(delimiter), spellings) for line in head)

    delimiter = max(",;\t|،؛", key=score)
    return delimiter, rows(delimiter, MOST_ROWS + _HEADER_WITHIN + 1)


def _heading(cell: Any, spellings: dict[str, str]) -> tuple[str | None, str]:
    """The column's key, if it is known, and its unit."""
    text = plain(str(cell))[:80]
    if folded(text) in spellings:
        return spellings[folded(text)], ""
    for pattern in _WITH_UNIT:
        if (found := pattern.fullmatch(text)) and folded(found[1]) in spellings:
            unit = "" if found[2].strip().lower() in _NO_UNIT else found[2].strip()
            if not unit or pattern is _WITH_UNIT[0] or _is_unit(unit):
                return spellings[folded(found[1])], unit
    return None, ""


def _is_unit(text: str) -> bool:
    try:
        return len(text) < 12 and bool(parse_unit(text, True))
    except ValueError:
        return False


def _known(row: Sequence[Any], spellings: dict[str, str]) -> int:
    return len({_heading(cell, spellings)[0] for cell in row[:WIDEST] if cell} - {None})


def _header_row(rows: list[Any], spellings: dict[str, str]) -> int | None:
    scores = [_known(row, spellings) for row in rows[:_HEADER_WITHIN]]
    return scores.index(max(scores)) if max(scores, default=0) >= 2 else None


def _fill(
    table: Table, rows: list[Any], spellings: dict[str, str], delimiter: str, skip_others: bool
) -> None:
    top = _header_row(rows, spellings)
    if top is None:
        wanted = ", ".join(dict.fromkeys(spellings.values()))
        message = f"no header row was found; head the columns with names from: {wanted}"
        raise InputError(Problem(table.sheet and f'sheet "{table.sheet}"', message, table.file))
    header, body = rows[top], []
    for number, row in enumerate(rows[top + 1 :], start=top + 2):
        cells = [(_tidied(cell) or None) if type(cell) is str else cell for cell in row[:WIDEST]]
        if len(row) > WIDEST and any(row[WIDEST:]):
            message = f"the table is over the limit of {WIDEST} columns"
            raise InputError(Problem(f"row {number}", message, table.file))
        if cells.count(None) < len(cells):
            table.rows.append(number)
            body.append(cells)
    slips = _overlong_rows(table, body, len(header)) if delimiter == "," else []
    columns = list(zip_longest(header[:WIDEST], *body))
    for position, (heading, *cells) in enumerate(columns if not slips else []):
        if skip_others and _heading(heading, spellings)[0] is None:
            continue
        if fault := _add_column(table, heading, cells, spellings, position):
            place = f'sheet "{table.sheet}", ' * bool(table.sheet) + f"row {top + 1}"
            slips.append(Problem(f"{place}, column {position + 1}", fault, table.file))
    if slips:
        raise InputError(*slips)


def _tidied(cell: str) -> str:
    return cell.strip() if cell.isascii() else trimmed(cell)


def _overlong_rows(table: Table, body: list[list[Any]], width: int) -> list[Problem]:
    """An unquoted decimal comma splits a cell, and shifts the rest of its row."""
    usual = max(width, min(map(len, body), default=0))
    message = "the row has more cells than the header; put a number with a comma in quotes"
    long = (index for index, row in enumerate(body) if len(row) > usual)
    return [Problem(table.place(i), message, table.file) for i in islice(long, _SLIPS_A_COLUMN)]


def _add_column(
    table: Table, heading: Any, cells: list[Any], spellings: dict[str, str], position: int
) -> str | None:
    """Keep the column, or return what is wrong with it."""
    typed = "" if heading is None else trimmed(str(heading))
    key, unit = _heading(typed, spellings)
    if key in table.columns:
        return f"{shown(typed)} is a second column for {key}; remove one"
    if key:
        table.columns[key], table.units[key] = cells, unit
        return None
    if typed.startswith("#") or folded(typed) in _REMARKS or cells.count(None) == len(cells):
        return None
    if typed:
        advice = unknown("column", typed, dict.fromkeys(spellings.values()))
        return f"{advice} (a column whose heading starts with # is skipped)"
    numbering = position == 0 and all(str(cell).isdigit() for cell in cells)
    return None if numbering else "the column has values but no heading; name or remove it"


def _take_row_of_units(table: Table, text: Collection[str]) -> None:
    """Analysis programs write the units in a row of their own, under the header."""
    first = {
        key: cells[0] for key, cells in table.columns.items() if cells and cells[0] is not None
    }
    typed = {key: plain(str(cell)).strip("()[]") for key, cell in first.items()}
    units = {key: unit for key, unit in typed.items() if unit.lower() not in _NO_UNIT}
    if not typed or not units.keys().isdisjoint(text) or not all(map(_is_unit, units.values())):
        return
    table.units.update(units)
    del table.rows[0]
    for cells in table.columns.values():
        del cells[0]
