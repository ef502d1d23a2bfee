"""One module for each network format."""
