"""Routing and wavelength assignment (RWA) with shared backup path protection (SBPP)."""
