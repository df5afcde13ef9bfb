"""The second look: instruments that engine 1 released in a way that engine 2 would not."""
