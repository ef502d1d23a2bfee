"""The canvas: where a network is drawn by hand and looked at."""
