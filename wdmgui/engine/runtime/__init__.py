"""Options, deadlines, progress and processes."""
