"""The integer programs, built with PuLP."""
