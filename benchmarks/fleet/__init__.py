"""Large fleets on PostgreSQL. It takes minutes and gigabytes, so `python -m benchmarks` leaves it out."""
