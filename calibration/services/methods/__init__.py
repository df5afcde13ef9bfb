"""A procedure's built-in methods: their parameters, and the figures that they give a check. No queries."""
