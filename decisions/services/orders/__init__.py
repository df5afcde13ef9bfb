"""What people do with the work orders that checks open."""
