"""The methods that look for a design."""
