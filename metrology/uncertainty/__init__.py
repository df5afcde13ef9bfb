"""Uncertainty budgets (JCGM 100 and 101). A budget is parsed once, and evaluated at any number of points."""

from metrology.uncertainty.budget import Budget, parse_budget
from metrology.uncertainty.inputs import BudgetPoint
from metrology.uncertainty.results import BudgetResult, Line, Output

__all__ = ["Budget", "BudgetPoint", "BudgetResult", "Line", "Output", "parse_budget"]
