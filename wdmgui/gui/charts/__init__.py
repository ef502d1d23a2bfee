"""Charts. pyqtgraph is slow to import, so only the `*_plot` modules and `plot` do, when first shown."""
