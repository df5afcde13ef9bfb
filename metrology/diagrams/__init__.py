"""Calibration diagrams: what turns a reading into a value with a band."""
