"""What is drawn, as shapes: the network, its paths, the legend and exported pictures."""
