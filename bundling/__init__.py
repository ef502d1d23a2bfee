"""Makes the installer and the archives that need no Python, and runs the tests under Wine. `run.py` is the way in."""
