"""The views, and the nodes, marks and arrows that they share."""
