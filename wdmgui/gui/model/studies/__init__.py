"""Work that runs in the background on the current design, and its results."""
