"""Running a solve from the window."""
