"""The example lab that `taratura demo` loads, through the same services as any other input."""
