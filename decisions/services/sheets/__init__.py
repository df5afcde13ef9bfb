"""`taratura evaluate`: a data sheet decided with no database."""
