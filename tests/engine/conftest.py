import pytest

from wdmgui.engine.search import exact_methods


class _InThisProcess:
    """Stands in for ChildProcess: it starts at once, and sees what a test has patched."""

    def __init__(self, function, *arguments):
        self._messages, self._error, self.finished = [], None, False
        try:
            function(self._messages.append, *arguments)
        except Exception as error:
            self._error = error

    def receive(self, _wait_seconds):
        self.finished = not self._messages
        if self.finished and self._error:
            raise self._error
        return None if self.finished else self._messages.pop(0)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass


@pytest.fixture
def models_in_this_process(monkeypatch):
    monkeypatch.setattr(exact_methods, "ChildProcess", _InThisProcess)
