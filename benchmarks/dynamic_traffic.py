"""How fast dynamic traffic is simulated and played: `python -m benchmarks.dynamic_traffic`, on NSFNET.

Times are CPU time, which other load on the machine changes little. The bare loop is the least that Python can do.
"""

import gc
import heapq
import os
import random
import tracemalloc
from statistics import median, quantiles
from time import perf_counter, process_time, sleep

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import psutil
from PySide6.QtWidgets import QApplication

import wdmgui
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.live.place import LivePlace
from wdmgui.simulation.estimate import erlang_b
from wdmgui.simulation.policy import Policy
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.simulator import Simulator

WAVELENGTHS = 40
ERLANGS = {"none": 500, "shared": 300}
"""Each blocks about one request in twenty, without a limit on transceivers."""
REQUESTS = {"none": 60_000, "shared": 10_000}
TARGETS = {"none": 100_000, "shared": 10_000}
FRAMES = 90
REPEATS = 3
SEEDS = 200


def nsfnet(**settings):
    network = wdmgui.load(wdmgui.sample_path("nsfnet")).network
    return network.with_settings(**{"wavelengths": WAVELENGTHS, "transceivers": None} | settings)


def rate_of(run, requests):
    """Requests in a second of CPU time: the median of a few runs, after one that fills the network."""
    run(requests)
    rates = []
    for _ in range(REPEATS):
        start = process_time()
        run(requests)
        rates.append(requests / (process_time() - start))
    return median(rates)


class BareLoop:
    """First fit on the same alternate routes, with no protection, converters, transceivers or reasons."""

    def __init__(self, routes, erlangs):
        numbers = {fibre: n for n, fibre in enumerate(f for link in routes.network.links for f in link.fibres)}
        self.routes = [
            [[numbers[fibre] for fibre in route.fibres] for route in routes.primaries(pair)] for pair in routes.offered
        ]
        self.weights = list(routes.offered.values())
        self.erlangs = erlangs
        self.free = [(1 << WAVELENGTHS) - 1] * len(numbers)
        self.up = []
        self.now = 0.0

    def run(self, requests):
        free = self.free
        for routes in random.choices(self.routes, self.weights, k=requests):
            self.now += random.expovariate(self.erlangs)
            while self.up and self.up[0][0] <= self.now:
                _, route, bit = heapq.heappop(self.up)
                for fibre in route:
                    free[fibre] |= bit
            for route in routes:
                common = -1
                for fibre in route:
                    common &= free[fibre]
                if common:
                    bit = common & -common
                    for fibre in route:
                        free[fibre] ^= bit
                    heapq.heappush(self.up, (self.now + random.expovariate(1), route, bit))
                    break


def measure_simulator():
    bare = rate_of(BareLoop(Routes(nsfnet(protection="none"), Policy()), ERLANGS["none"]).run, REQUESTS["none"])
    print(f"bare first-fit loop: {bare:,.0f} requests a second")
    for protection, erlangs in ERLANGS.items():
        for name, settings, policy in (
            ("", {}, Policy()),
            (", one transceiver per wavelength", {"transceivers": 1}, Policy()),
            (", adaptive routing", {}, Policy("adaptive")),
        ):
            simulator = Simulator(Routes(nsfnet(protection=protection, **settings), policy), erlangs)
            rate = rate_of(simulator.run, REQUESTS[protection])
            against = f"{rate / TARGETS[protection]:.2f} times the target, {rate / bare:.3f} of the bare loop"
            print(f"protection {protection}{name}: {rate:,.0f} requests a second, {against}")


def measure_memory():
    network = nsfnet(protection="none")
    for requests in (10_000, 100_000):
        tracemalloc.start()
        wdmgui.simulate(network, ERLANGS["none"], requests=requests)
        print(f"peak memory for {requests:,} requests: {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()


def measure_coverage():
    """How often the 95% interval holds the exact value, on one link, where Erlang B gives it."""
    link = wdmgui.load(wdmgui.sample_path("lesson-erlang")).network
    for wavelengths, erlangs in ((8, 5), (40, 35), (40, 24)):
        network = link.with_settings(wavelengths=wavelengths)
        exact = erlang_b(wavelengths, erlangs)
        results = [wdmgui.simulate(network, erlangs, requests=5000, seed=seed) for seed in range(SEEDS)]
        held = sum(result.blocking_low <= exact <= result.blocking_high for result in results)
        print(f"{wavelengths} wavelengths, exactly {exact:.3%}: the interval holds it in {held} of {SEEDS} runs")


def cpu_seconds_with_children():
    children = psutil.Process().children(recursive=True)
    return process_time() + sum(sum(child.cpu_times()[:2]) for child in children)


def measure_frames(app, place, erlangs):
    player = place.map.player
    player.set_load(erlangs)
    player.simulator.run(5 * erlangs)
    player.set_speed(100)
    for view in ("physical", "planes"):
        player.state.set_view(view)
        player.play()
        frames = []
        for _ in range(FRAMES):
            sleep(0.031)  # until the timer is due
            start = process_time()
            app.processEvents()
            app.sendPostedEvents()
            frames.append(1000 * (process_time() - start))
        player.pause()
        slow = quantiles(frames, n=10)[-1]
        print(f"  a frame, {view}: median {median(frames):.0f} ms, nine in ten within {slow:.0f} ms, of 33 ms")


def measure_first_curve(app, place):
    start = perf_counter()
    cpu = cpu_seconds_with_children()
    place.tabs.setCurrentIndex(1)
    query = place.curves.query

    def report_once_drawn(what, points):
        while len(query.news) < points:
            sleep(0.01)
            app.processEvents()
        place.curves.draw()
        place.repaint()
        used = cpu_seconds_with_children() - cpu
        print(f"  {what}: {used:.1f} s of CPU time, {perf_counter() - start:.1f} s by the clock, of 2 s")

    report_once_drawn("a first curve, through its ends and its middle", 3)
    report_once_drawn("the same with every load", len(query.news[0].loads))


def measure_window():
    app = QApplication([])
    gc.disable()  # as in the program, which collects on a timer
    for protection, erlangs in ERLANGS.items():
        print(f"the window, protection {protection}:")
        document = Document(wdmgui.Project(nsfnet(protection=protection)))
        place = LivePlace(ViewState(document, document))
        place.resize(1366, 670)
        place.show()
        app.processEvents()
        measure_frames(app, place, erlangs)
        measure_first_curve(app, place)
        place.shut_down()
        document.jobs.shut_down()
        place.close()


if __name__ == "__main__":
    measure_simulator()
    measure_memory()
    measure_coverage()
    measure_window()
