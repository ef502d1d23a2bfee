"""What is drawn over the canvas: paths, usage bars, cuts, the logical topology and their legend."""
