import gc
import sys
import weakref

import pytest
from PySide6.QtCore import QObject, Qt

from wdmgui.gui.background import Job
from wdmgui.gui.garbage import Collector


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


def test_collecting_does_not_disturb_a_job(collector):
    def build_tuples(_report, _should_stop):
        return len([tuple([i] for i in range(50)) for _ in range(5000)])

    job, outcomes, interval = Job(build_tuples, collector.parent()), [], sys.getswitchinterval()
    for signal in (job.succeeded, job.failed):
        signal.connect(outcomes.append, Qt.ConnectionType.DirectConnection)
    sys.setswitchinterval(1e-5)
    try:
        job.start()
        while not job.isFinished():
            collector.collect()
    finally:
        sys.setswitchinterval(interval)
        job.wait()
    assert outcomes == [5000]
