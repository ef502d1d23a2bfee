"""Teaching: the walk-through, playing all cuts, and presentation mode."""
