"""What every import shares: a reader fills a `ParsedNetwork`, and `assembly` turns that into a network."""
