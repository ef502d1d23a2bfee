"""Design fault-tolerant WDM optical networks."""
