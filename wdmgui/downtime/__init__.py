"""How many minutes in a year each lightpath and demand is down, and what causes that."""
