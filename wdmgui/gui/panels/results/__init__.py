"""Panels that show a design as text and tables."""
