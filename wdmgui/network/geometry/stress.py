"""A force-directed layout by stress majorisation: springs between all pairs, as long as their distance in hops."""

from collections.abc import Sequence

import networkx as nx
import numpy as np

_PIVOTS = 40
_PAIR_UPDATES = 2.5e7  # the work allowed in all, so that large networks get fewer rounds


def stress_layout(count: int, edges: Sequence[tuple[int, int]]) -> list[tuple[float, float]]:
    """Points around the origin, about 1 apart along an edge, with the longer side level. The same on every run.

    Time and memory grow with count². `stress_layout(2, [(0, 1)])` is two points 1 apart.
    """
    if count < 2:
        return [(0.0, 0.0) for _ in range(count)]
    hops = _hops(count, edges)
    apart = np.isinf(hops)
    hops[apart] = max(1.5, 0.7 * hops[~apart].max())

    random = np.random.default_rng(0)
    starts = [_scaled_start(hops) + random.normal(0, 0.05, (count, 2))]
    starts += [random.normal(0, hops.max(), (count, 2)) for _ in range(4 if count <= 40 else 0)]
    rounds = int(np.clip(_PAIR_UPDATES / count**2, 8, 250))
    points = min((_relaxed(start, hops, rounds) for start in starts), key=lambda result: result[0])[1]
    points -= points.mean(axis=0)
    axes = np.linalg.svd(points, full_matrices=False)[2]
    return [(x, y) for x, y in (points @ axes.T).tolist()]


def _hops(count: int, edges: Sequence[tuple[int, int]]) -> np.ndarray:
    """The fewest edges between each pair, or infinity. Each node learns from its neighbours until nothing changes."""
    graph = nx.empty_graph(count)
    graph.add_edges_from(edges)
    # In depth-first order one sweep carries a distance along a whole path, so few sweeps are needed.
    order = [node for node in nx.dfs_preorder_nodes(graph) if graph[node]]
    neighbours = {node: list(graph[node]) for node in order}
    hops = np.full((count, count), np.inf, dtype=np.float32)
    np.fill_diagonal(hops, 0)
    while True:
        before = hops.copy()
        for node in order:
            np.minimum(hops[node], hops[neighbours[node]].min(axis=0) + 1, out=hops[node])
        if np.array_equal(hops, before):
            return hops
        order.reverse()


def _scaled_start(hops: np.ndarray) -> np.ndarray:
    """Classical scaling on a few far-apart nodes, which gets the overall shape right."""
    pivots = [0]
    while len(pivots) < min(_PIVOTS, len(hops)):
        pivots.append(int(hops[pivots].min(axis=0).argmax()))
    squares = hops[:, pivots].astype(float) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    vectors, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    points = vectors[:, :2] * sizes[:2]
    return points * hops.max() / np.ptp(points, axis=0).max()


def _relaxed(start: np.ndarray, hops: np.ndarray, rounds: int) -> tuple[float, np.ndarray]:
    """The stress and the points after moving every point, `rounds` times, toward where the others want it."""
    points = start.astype(np.float32)
    pull = np.divide(1, hops, out=np.zeros_like(hops), where=hops > 0)
    weights = pull**2
    totals = weights.sum(axis=1, keepdims=True)
    for _ in range(rounds):
        x, y = points.T
        distances = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + np.float32(1e-6))
        push = pull / distances
        wanted = (weights @ points + points * push.sum(axis=1, keepdims=True) - push @ points) / totals
        points += 0.8 * (wanted - points)  # a full step would swing for ever
    return float((weights * (distances - hops) ** 2).sum()), points
