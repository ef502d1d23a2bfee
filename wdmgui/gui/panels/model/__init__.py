"""The integer program on screen: its rows, its size, and a solve with CBC."""
