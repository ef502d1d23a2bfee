"""Dynamic traffic: requests for lightpaths that come and go, and how many of them are blocked."""
