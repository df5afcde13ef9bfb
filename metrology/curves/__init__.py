"""Calibration curves: fitting them, storing them, and using them in both directions."""

from metrology.curves.base import Curve
from metrology.curves.fitting import Fit, fit_polynomial
from metrology.curves.kinds import CURVE_KINDS, parse_curve
from metrology.curves.polynomials import CurvePoint, Polynomial

__all__ = ["CURVE_KINDS", "Curve", "CurvePoint", "Fit", "Polynomial", "fit_polynomial", "parse_curve"]
