"""Panels and dialogs that edit the network, its traffic and its settings."""
