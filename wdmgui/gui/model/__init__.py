"""The state that all views share: the document, the selection, the filters and the tour."""
