"""Writing files: listings, the report, and the atomic write that every saved file goes through."""
