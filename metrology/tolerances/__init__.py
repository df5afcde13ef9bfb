"""Tolerances as data sheets write them."""

from metrology.tolerances.classes import AccuracyClass
from metrology.tolerances.forms import Limits, Tolerance
from metrology.tolerances.reading import parse_tolerance

__all__ = ["AccuracyClass", "Limits", "Tolerance", "parse_tolerance"]
