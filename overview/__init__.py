"""What spans everything: Today, search, the instrument's page and the example lab."""
