"""What a lab's own history says about intervals, drift and populations."""
