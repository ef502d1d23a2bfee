import gc
import weakref

import pytest
from PySide6.QtCore import QObject

from wdmgui.gui.shell.garbage import Collector


class Knot:
    def __init__(self):
        self.itself = self


@pytest.fixture
def collector(qapp):
    window = QObject()
    yield Collector(window)
    gc.unfreeze()
    gc.enable()


def knots(count):
    return [weakref.ref(Knot()) for _ in range(count)]


def test_a_few_cycles_are_collected_at_once(collector):
    few = knots(3000)
    collector.collect()
    assert not any(knot() for knot in few)


def test_a_crowd_waits_until_the_window_is_left_alone(collector, monkeypatch):
    monkeypatch.setattr(collector, "_in_front", lambda: True)
    crowd = knots(30_000)
    collector.collect()
    collector.collect()
    assert all(knot() for knot in crowd)
    monkeypatch.setattr(collector, "_in_front", lambda: False)
    collector.collect()
    assert not any(knot() for knot in crowd)
