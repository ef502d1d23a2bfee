"""A design: lightpaths and flows, their verification, and what failures do to them."""
