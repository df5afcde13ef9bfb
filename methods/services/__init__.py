"""Reading, keeping and applying templates."""
