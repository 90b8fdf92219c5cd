"""What every result of the public functions can do."""

import json
from abc import ABC, abstractmethod
from typing import Any, Self

from frames.units import Units
from sidesway.blocks import Block, Table
from sidesway.convert import express, plain

JSON_FORMAT = 1


class Result(ABC):
    """Mixed into a frozen result class of a lower package, to give it a public face.

    Its fields are in the user's units. ``_internal`` is the same result in kips and inches, and
    ``_source`` is the frame or member file that it came from.
    """

    units: Units
    _internal: Any
    _source: Any

    @classmethod
    def _of(cls, internal: Any, source: Any) -> Self:
        result = object.__new__(cls)
        vars(result).update(vars(express(internal, source.units)))
        vars(result).update(units=source.units, _internal=internal, _source=source)
        return result

    @abstractmethod
    def _blocks(self) -> list[Block]:
        """The verdict, then tables and sentences, in reading order."""

    @property
    @abstractmethod
    def _passes(self) -> bool:
        """False makes the command exit with 1."""

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return {"format": JSON_FORMAT, "units": plain(self.units), **plain(self)}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False)

    def tables(self) -> dict[str, Table]:
        """The result's tables, by title."""
        return {block.title: block for block in self._blocks() if isinstance(block, Table)}
