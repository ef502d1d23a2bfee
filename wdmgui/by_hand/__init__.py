"""Designing by hand: edits to pins, help while a path is drawn, and the marking of exercises."""
