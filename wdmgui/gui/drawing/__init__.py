"""Shapes, the camera and painting."""
