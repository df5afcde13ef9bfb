"""Units as labs spell them, converted exactly."""

from metrology.units.conversion import convert, converted, convertible, fits, is_temperature, unit_symbol
from metrology.units.quantities import Quantity, parse_quantity

__all__ = [
    "Quantity",
    "convert",
    "converted",
    "convertible",
    "fits",
    "is_temperature",
    "parse_quantity",
    "unit_symbol",
]
