import math
from dataclasses import replace

import pytest

from tests.builders import sample, solved
from tests.ladder import ladder
from wdmgui.engine import least_k
from wdmgui.engine.runtime.request import NoDesignError, Options
from wdmgui.engine.sweep import SweepPoint, fit_of, least_of, never_rising
from wdmgui.engine.trade_off import frontier, maximum_loads


def searched(monkeypatch, congestion):
    """The search, over a made-up curve: `congestion(protection, K)`."""

    def sweep(network, wavelengths, protections, options, on_points, should_stop):
        values = {(p, k): congestion(p, k) for p in protections for k in wavelengths}
        return [SweepPoint(p, k, value, value or 0.0, None) for (p, k), value in values.items()]

    monkeypatch.setattr(least_k, "sweep_in_process", sweep)
    return least_k.search(sample("nsfnet"), Options(), lambda progress: None, lambda: False)


@pytest.mark.parametrize("least", [(1, 2, 1), (19, 31, 11), (25, 97, 23), (5, 364, 7)])
def test_the_least_k_is_found_exactly_in_few_points(monkeypatch, least):
    enough = dict(zip(least_k.PROTECTIONS, least, strict=True))
    points = searched(monkeypatch, lambda p, k: None if 8 * k < enough[p] else max(1.0, enough[p] / k))
    found = {protection: least_of(points, protection) for protection in enough}
    assert {protection: one.point.wavelengths for protection, one in found.items()} == enough
    assert all(one.proved for one in found.values())
    assert len(points) < 70


def test_congestion_never_rises_between_rounds(monkeypatch):
    design = solved("four-medium").design

    def sweep(network, wavelengths, protections, options, on_points, should_stop):
        """Only K = 4 finds a design, and calls it unproved, so that the search goes on to further rounds."""
        found = {
            (p, k): replace(design, status="feasible") if (p, k) == ("shared", 4) else None
            for p in protections
            for k in wavelengths
        }
        return [SweepPoint(p, k, one and one.congestion, 0.0, one) for (p, k), one in found.items()]

    monkeypatch.setattr(least_k, "sweep_in_process", sweep)
    points = least_k.search(sample("four-medium"), Options(), lambda progress: None, lambda: False)
    beyond = [point.congestion for point in points if point.protection == "shared" and point.wavelengths > 4]
    assert len(beyond) > 2
    assert set(beyond) == {design.congestion}


def test_the_search_ends_where_there_is_never_a_design(monkeypatch):
    assert least_of(searched(monkeypatch, lambda p, k: None), "shared") is None


@pytest.mark.parametrize("start", [1, 8, 22, 300])
@pytest.mark.parametrize(("bound", "found", "text"), [(22, 22, "22"), (19, 23, "19 to 23"), (1, 1, "1")])
def test_classic_rwa_is_bisected_and_comes_with_its_bound(monkeypatch, start, bound, found, text):
    def sweep(network, wavelengths, protections, options, on_points, should_stop):
        assert protections == ["none"]
        results = {k: (1.0, 1.0) if k >= found else (None, math.inf if k < bound else 0.0) for k in wavelengths}
        return [SweepPoint("none", k, *result, None) for k, result in results.items()]

    monkeypatch.setattr(least_k, "sweep_in_process", sweep)
    network = sample("nsfnet", objective="lightpaths", multi_hop=False, parallel=None, protection="none")
    points = least_k.search(network.with_settings(wavelengths=start), Options(), lambda progress: None, lambda: False)
    assert str(least_of(points, "none")) == text
    assert len(points) < 22


def test_with_the_fewest_lightpaths_a_sweep_goes_by_their_number():
    network, design = ladder()
    network, design = network.with_settings(objective="lightpaths"), replace(design, lightpath_bound=3)
    longer = replace(design, lightpaths=design.lightpaths * 2, congestion=0.1, lower_bound=0.0, status="feasible")
    found = [SweepPoint("shared", k, d.congestion, d.lower_bound, d) for k, d in ((2, design), (3, longer))]
    points = never_rising(network, [SweepPoint("shared", 1, None, math.inf, None), *found])
    assert [(p.value, p.bound) for p in points] == [(None, math.inf), (3, 3), (3, 3)]
    assert points[2].design.status == "optimal" and str(least_of(points, "shared")) == "2"


def test_the_trade_off_spans_the_useful_loads_and_drops_beaten_designs():
    loads = maximum_loads(0.2931, 1)
    assert (loads[0], loads[-1], len(loads)) == (1, 0.3, 7)
    assert (maximum_loads(1.5, 1)[0], maximum_loads(1.5, 1)[-1]) == (3, 1.5)
    network, design = ladder()
    answers = [
        (network, replace(design, lightpaths=design.lightpaths[:count], congestion=congestion))
        for count, congestion in ((3, 0.5), (1, 0.9), (2, 0.9), (3, 0.4))
    ]
    kept = frontier([*answers, (network, NoDesignError("none"))])
    assert [(len(d.lightpaths), d.congestion) for _, d in kept] == [(1, 0.9), (3, 0.4)]


@pytest.mark.parametrize(
    ("bound_at_4", "answer", "proved"),
    [(1.1, "5", True), (0.9, "5; fewer may do", False)],
)
def test_the_fewest_that_fit_are_proved_only_by_a_bound_above_capacity(bound_at_4, answer, proved):
    points = [
        SweepPoint("shared", 2, 2.4, 2.0, None),
        SweepPoint("shared", 4, 1.2, bound_at_4, None),
        SweepPoint("shared", 5, 0.9, 0.8, None),
        SweepPoint("shared", 9, 0.5, 0.5, None),
    ]
    fit = fit_of(points, "shared", max_load=1.0)
    assert (str(fit), fit.proved) == (answer, proved)
    assert fit_of(points, "shared", max_load=0.4) == (None, 10, False)
