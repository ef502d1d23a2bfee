"""The manual, and the dialogs of the Help menu."""
