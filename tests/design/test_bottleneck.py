import pytest

from tests.builders import mesh
from wdmgui.design.bottleneck import KINDS, Bottleneck

RING = "AB BC CD DA"
AT_A = {"amount": 1.5, "sources": ("A",)}
ACROSS = {**AT_A, "kind": "cut", "links": ("A-B", "D-A")}


@pytest.mark.parametrize(
    ("settings", "reason", "equation", "why"),
    [
        ({}, {**AT_A, "kind": "nodes", "lightpaths": 3}, "1.5 / (3 × 1) = 0.5", "one lightpath to each of the other 3"),
        ({"parallel": 2}, {**AT_A, "kind": "nodes", "lightpaths": 6}, "= 0.25", "2 lightpaths to each"),
        ({}, {**AT_A, "kind": "routing", "lightpaths": 5, "targets": ("B",)}, "= 0.3", "5 such pairs"),
        ({"wavelengths": 2}, {**AT_A, "kind": "nodes", "lightpaths": 2}, "= 0.75", "no more transmitters"),
        ({"max_degree": 1}, {"kind": "hops", "amount": 2, "lightpaths": 4}, "= 0.5", "lightpaths per node"),
        ({"wavelengths": 2}, {**ACROSS, "lightpaths": 2}, "= 0.75", "2 links × 2 wavelengths give 4 channels, but"),
        ({}, {**AT_A, "kind": "demand", "lightpaths": 1, "targets": ("B",)}, "= 1.5", "only one lightpath"),
        ({}, {**AT_A, "kind": "nodes", "lightpaths": 7}, "1.5 / (7 × 1)", ""),
        ({"max_load": 0.2}, {"kind": "ends", "lightpaths": 8}, "4 nodes × 2 = 8", ""),
        ({}, {"kind": "direct", "lightpaths": 12}, "12 demands × 1 = 12", ""),
        ({"max_load": 0.5}, {"kind": "load", "amount": 2.1, "lightpaths": 4}, "2.1 > 4 × 0.5 = 2", ""),
    ],
)
def test_the_sum_and_the_cause_of_the_count(settings, reason, equation, why):
    network, bottleneck = mesh(RING, **settings), Bottleneck(**reason)
    assert equation in bottleneck.equation(network)
    assert why in bottleneck.why_so_many(network) if why else not bottleneck.why_so_many(network)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_words(kind):
    assert Bottleneck(kind=kind, sources=("A",), links=("A-B",)).sentence().endswith(".")
