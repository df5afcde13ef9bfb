"""From a check's results to an instrument's own diagram."""
