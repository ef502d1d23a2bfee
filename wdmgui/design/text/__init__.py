"""What is said about a design: its summary, its parts, a cut, and how two runs differ."""
