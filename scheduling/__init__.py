"""What falls due: orders, reminders, interval reviews, control charts and plans."""
