import pytest

from wdmgui.engine.search import exact_methods


@pytest.fixture
def models_in_this_process(monkeypatch):
    """The model's work then starts at once, and sees what a test has patched."""

    def run_here(work, *arguments, on_report, should_stop):
        return work(on_report, *arguments)

    monkeypatch.setattr(exact_methods, "run_in_child", run_here)
