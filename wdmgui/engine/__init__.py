"""From a network to a verified design: routes, bounds, search and the integer programs."""
