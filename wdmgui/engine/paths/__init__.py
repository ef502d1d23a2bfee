"""Routes through the physical network: shortest, disjoint, and each pair's candidates."""
