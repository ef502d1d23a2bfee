"""Which paths to draw and in what colours, and their shapes: lanes, bars and ribbons."""
