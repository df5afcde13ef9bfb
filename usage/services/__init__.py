"""Using an instrument: whether it is fit, what its reading means, and what it was used on."""
