"""Tables from text, workbooks and the clipboard, read as links or as traffic."""
