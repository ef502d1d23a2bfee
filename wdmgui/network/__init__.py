"""The question: nodes, links, traffic, settings and failures."""
