"""From bytes to text, trees, numbers and names, whatever the format."""
