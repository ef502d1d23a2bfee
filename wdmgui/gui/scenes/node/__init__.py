"""The inside of a node: its switches, its transceivers, and a small map that shows where it is."""
