"""The arithmetic of built-in calibration methods, which calculators and checks share."""
