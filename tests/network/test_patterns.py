import pytest

from wdmgui.network import patterns
from wdmgui.network.checks import InputError
from wdmgui.network.topology import bridges, islands


@pytest.mark.parametrize(
    ("network", "nodes", "links"),
    [(patterns.ring(5), 5, 5), (patterns.grid(3, 4), 12, 17), (patterns.full_mesh(6), 6, 15)],
)
def test_patterns_have_their_counts_and_no_bridges(network, nodes, links):
    assert (len(network.nodes), len(network.links), bridges(network)) == (nodes, links, [])


@pytest.mark.parametrize("degree", [2, 2.5, 3, 4])
def test_a_random_mesh_is_in_one_piece_without_bridges(degree):
    for seed in range(25):
        network = patterns.random_mesh(3 + seed, degree, seed)
        assert (len(islands(network)), bridges(network)) == (1, [])


def test_a_random_mesh_follows_its_seed_and_its_degree():
    assert patterns.random_mesh(20, 3, 1) == patterns.random_mesh(20, 3, 1) != patterns.random_mesh(20, 3, 2)
    assert [len(patterns.random_mesh(20, degree, 1).links) for degree in (3, 4)] == [30, 40]


def test_a_ring_needs_three_nodes():
    with pytest.raises(InputError, match="at least 3"):
        patterns.ring(2)
