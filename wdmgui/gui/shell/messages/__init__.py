"""What the window tells the user: notices, advice, the status line and unexpected errors."""
