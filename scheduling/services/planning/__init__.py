"""Planning a check: what a standard would give, and which standards would do."""
