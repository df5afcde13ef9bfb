"""The one table reader: from bytes to rows under recognised columns. Start at `table.open_table`."""
