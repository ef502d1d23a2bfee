"""The built-in map and its cities."""
