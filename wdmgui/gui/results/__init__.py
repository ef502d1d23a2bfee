"""What a design says: the summary, and the tables of lightpaths, flows, failures and runs."""
