"""The main window: what holds the canvas and the panels, and looks after files and solves."""
