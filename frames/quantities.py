"""Numbers as users give them: bare, in the file's units, or as text with a unit of their own."""

import math

from frames.errors import InputError
from frames.units import Dimension, Units

Quantity = float | str


def to_internal(value: Quantity, dimension: Dimension, units: Units, place: str) -> float:
    """The value in kips and inches."""
    number = float(value) * units.size(dimension)
    if not math.isfinite(number):
        raise InputError.at(place, f"{value} is not a finite number; give a real value")
    return number
