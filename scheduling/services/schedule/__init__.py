"""What falls due: orders, notices, mail, the calendar and the forecast."""
