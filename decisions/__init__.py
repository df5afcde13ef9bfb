"""Checks, their evaluation and its consequences, fitness, recalls and calculators."""
