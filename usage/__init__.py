"""Instruments at work: exposures, fitness, measuring and uses."""
