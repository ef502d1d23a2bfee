"""What stands round a view: the caption above it, and the legend or a list beside it."""
