"""Notes tell the user what an import merged, dropped or guessed, a short sentence each."""


class Guess(str):
    """A note about a choice that the file does not settle. For a table, it brings up the preview."""

    __slots__ = ()
