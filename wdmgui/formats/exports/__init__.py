"""Listings and the report."""
