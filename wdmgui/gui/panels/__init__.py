"""The panels that edit the network: traffic, settings, properties, tables and checks."""
