"""Four ways to survive a cut, side by side on one design's primaries. `compare.compare_schemes` is the way in."""
