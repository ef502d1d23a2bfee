"""Panels that show designs as charts."""
