"""The Live place: dynamic traffic on the map, and the blocking curve."""
