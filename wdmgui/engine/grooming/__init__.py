"""Grooming: routing the traffic over given lightpaths."""
