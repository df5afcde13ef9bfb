"""What the lab's own history says: interval reviews, control charts and what-ifs."""
