"""The input of a design: nodes, links, traffic, settings and failures."""
