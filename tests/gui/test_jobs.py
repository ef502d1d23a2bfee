import gc
import sys
import threading
import time

import pytest
from PySide6.QtCore import QObject

from wdmgui.gui.app import tune_interpreter
from wdmgui.gui.model.document import Document


@pytest.fixture
def document(qapp):
    document = Document()
    yield document
    document.jobs.shut_down()


def search(report, should_stop):
    report("begun")
    while not should_stop():
        time.sleep(0.001)
    return "best so far"


def test_stop_all_ends_every_search_with_its_result_in_the_window_s_thread(qtbot, document):
    heard = []

    def hear(news):
        heard.append((news, threading.current_thread() is threading.main_thread()))

    for _ in range(2):
        document.jobs.start(search, hear, hear, hear, stoppable=True)
    assert document.jobs.can_stop
    document.jobs.stop_all()
    assert not document.jobs.can_stop
    qtbot.waitUntil(lambda: not document.jobs.running)
    assert sorted(heard) == [("begun", True)] * 2 + [("best so far", True)] * 2


def test_a_cancelled_job_is_silent_and_a_failed_one_gives_its_error(qtbot, document):
    heard, errors = [], []
    document.jobs.start(search, heard.append, heard.append, heard.append).cancel()
    document.jobs.start(lambda *_: 1 / 0, heard.append, errors.append)
    qtbot.waitUntil(lambda: not document.jobs.running)
    assert not heard and [type(error) for error in errors] == [ZeroDivisionError]


def test_cycles_are_collected_in_the_window_s_thread_only(qtbot, document):
    """A widget that the collector destroys in a job's thread crashes the program."""
    freed_in, kept, window, interval = [], [], QObject(), sys.getswitchinterval()

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            freed_in.append(threading.current_thread())

    gc.enable()
    tune_interpreter(window)
    try:
        Cycle()
        document.jobs.start(lambda *_: [[] for _ in range(50_000)], kept.append, pytest.fail).join()
        qtbot.waitUntil(lambda: bool(freed_in))
    finally:
        window.deleteLater()
        gc.unfreeze()
        sys.setswitchinterval(interval)
    assert freed_in == [threading.main_thread()]
