"""Lower bounds, and the reasons why a network has no design."""
