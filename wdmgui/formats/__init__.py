"""Reading and writing files. Start at `opening` for networks, `traffic_file` for traffic, and `wdm` for our own."""
