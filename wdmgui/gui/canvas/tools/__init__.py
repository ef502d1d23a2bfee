"""The tools of the canvas. Each says what the mouse and the keys do in one view while it is in use."""
