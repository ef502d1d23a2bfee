"""Panels for teaching."""
