"""The Compare place: what protection costs, and what it buys."""
