"""The logical topology: shortest chains of lightpaths, and traffic routed over them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wdmgui.engine.instance import Flags, Floats, Instance, Ints


class LogicalTopology:
    """Lightpaths as a graph: an arc for each pair that has any. Chains of arcs are rows, padded with `size`."""

    def __init__(self, instance: Instance, counts: Ints) -> None:
        """`counts` has the number of lightpaths of each pair."""
        self.instance = instance
        self.counts = counts
        n = instance.n
        heads, tails = np.nonzero(counts.reshape(n, n).T)
        self.pairs: Ints = tails * n + heads
        self.parallel: Ints = counts[self.pairs]
        """For each arc, its lightpaths."""
        self.size = len(self.pairs)
        self.tails, self.heads = np.divmod(self.pairs, n)
        self._entered, self._first_arc = np.unique(self.heads, return_index=True)
        self._forbidden = None if instance.forbidden_transit is None else instance.forbidden_transit[self.pairs]

    @classmethod
    def of(cls, instance: Instance, pairs: Iterable[int]) -> Self:
        """A lightpath for each of these pairs, which may repeat."""
        return cls(instance, instance.counts(pairs))

    def distances(self, lengths: Floats) -> Floats:
        """[source, node]: the shortest chain that the source may use; infinite where there is none."""
        return self._relax(lengths)[0].T

    def congestion_bound(self, prices: Floats) -> float:
        """No routing has a lower congestion: whatever the prices, each demand pays at least its shortest chain."""
        instance = self.instance
        paid = self.distances(prices)[instance.sources, instance.targets] @ instance.demands
        return float(paid / (prices @ self.parallel))

    def shortest_chains(self, lengths: Floats) -> tuple[Floats, Ints]:
        """The distances, and each demand's shortest chain. Every demand must have one."""
        lengths = lengths + 1e-12 * lengths.max()  # without ties at length zero, the last arcs form trees
        distance, through = self._relax(lengths)
        last = self._last_arcs(distance, through)
        return distance.T, self._walk_back(last, self.instance.sources, self.instance.targets)

    def chains_between(self, lengths: Floats, sources: Ints, targets: Ints) -> Ints:
        """The shortest chains between these ends, which must be connected. Lengths must be positive."""
        return self._walk_back(self._last_arcs(*self._relax(lengths)), sources, targets)

    @cached_property
    def reached(self) -> Flags:
        """[source, node]: whether the source has a chain to the node."""
        if self._forbidden is not None:
            return np.isfinite(self.distances(np.zeros(self.size)))
        return transitive_closure(self.counts.reshape(self.instance.n, -1) > 0)

    @cached_property
    def stranded(self) -> Flags:
        """For each demand, whether it has no chain."""
        instance = self.instance
        if self.counts[instance.sources * instance.n + instance.targets].all():
            return np.zeros(len(instance.sources), dtype=bool)
        return ~self.reached[instance.sources, instance.targets]

    def gaps(self) -> Iterator[Flags]:
        """For a few of the stranded demands, sets of pairs of which at least one needs a lightpath."""
        instance = self.instance
        reached = self.reached
        stranded = np.flatnonzero(self.stranded)
        for demand in stranded[:: len(stranded) // 3 + 1]:
            source, target = instance.sources[demand], instance.targets[demand]
            leaving = np.outer(reached[source], ~reached[source]).ravel()
            if instance.forbidden_transit is None:
                yield from (leaving, np.outer(~reached[:, target], reached[:, target]).ravel())
            else:
                usable = instance.may_use[source] & (
                    ~instance.forbidden_transit[target :: instance.n, source] | (np.arange(instance.n) == target)
                )
                yield leaving & usable.ravel()
                present = usable & (self.counts > 0).reshape(usable.shape)
                arriving = transitive_closure(present)[:, target]
                yield (np.outer(~arriving, arriving) & usable).ravel()

    def chains(self, most: int) -> tuple[Ints, Ints] | None:
        """Every loop-free chain of every demand, and its demand; None if there are more than `most`."""
        instance = self.instance
        found = []
        demand_of = {
            ends: i for i, ends in enumerate(zip(instance.sources.tolist(), instance.targets.tolist(), strict=True))
        }
        heads = self.heads.tolist()
        for source in np.unique(instance.sources).tolist():
            usable = instance.may_use[source].ravel()[self.pairs]
            leaving = [np.flatnonzero(usable & (self.tails == u)).tolist() for u in range(instance.n)]
            stack: list[tuple[int, int, tuple[int, ...]]] = [(source, 1 << source, ())]
            while stack:
                u, visited, chain = stack.pop()
                found.append((demand_of.get((source, u), -1), chain))
                if len(found) > most:
                    return None
                stack += [
                    (heads[a], visited | 1 << heads[a], (a, *chain)) for a in leaving[u] if not visited >> heads[a] & 1
                ]
        rows = np.array([[i, *chain, *[self.size] * (instance.n - 1 - len(chain))] for i, chain in found if i >= 0])
        return (rows[:, 0], rows[:, 1:]) if len(rows) else None

    def loads(self, chains: Ints, amounts: Floats) -> Floats:
        weights = np.repeat(amounts, chains.shape[1])
        return np.bincount(chains.ravel(), weights, self.size + 1)[:-1].astype(np.float64, copy=False)

    def _relax(self, lengths: Floats) -> tuple[Floats, Floats]:
        """Bellman-Ford for all sources at once, as [node, source]; each source has its own forbidden arcs."""
        n = self.instance.n
        distance = np.full((n, n), np.inf)
        np.fill_diagonal(distance, 0)
        step = lengths[:, None] if self._forbidden is None else np.where(self._forbidden, np.inf, lengths[:, None])
        while True:
            through = distance[self.tails]
            through += step
            if not self.size:
                return distance, through
            nearest = np.minimum.reduceat(through, self._first_arc)
            known = distance[self._entered]
            if not (nearest < known).any():
                return distance, through
            distance[self._entered] = np.minimum(nearest, known)

    def _last_arcs(self, distance: Floats, through: Floats) -> Ints:
        arcs, sources = np.nonzero(through == distance[self.heads])
        last = np.full(distance.shape, self.size, dtype=np.intp)
        last[self.heads[arcs], sources] = arcs
        np.fill_diagonal(last, self.size)
        return last

    def _walk_back(self, last: Ints, sources: Ints, targets: Ints) -> Ints:
        """Each row lists a chain from its last arc to its first."""
        tails = np.append(self.tails, 0)
        here = targets
        steps: list[Ints] = []
        while not steps or (here != sources).any():
            steps.append(last[here, sources])
            here = np.where(steps[-1] == self.size, sources, tails[steps[-1]])
        return np.stack(steps, axis=1)


def transitive_closure(arcs: Flags) -> Flags:
    """[u, v]: whether a chain of these arcs, or of none, leads from u to v."""
    reached = arcs | np.eye(len(arcs), dtype=bool)
    while True:
        further = reached.astype(np.float32) @ reached.astype(np.float32) > 0
        if (further == reached).all():
            return reached
        reached = further


def stacked(upper: Ints, lower: Ints, padding: int) -> Ints:
    """Two matrices of chains as one."""
    both = np.full((len(upper) + len(lower), max(upper.shape[1], lower.shape[1])), padding, dtype=np.intp)
    both[: len(upper), : upper.shape[1]] = upper
    both[len(upper) :, : lower.shape[1]] = lower
    return both


@dataclass(frozen=True)
class Routing:
    """Flows: `shares[i]` of demand `demands[i]` takes `chains[i]`: pairs from last to first, padded with -1."""

    demands: Ints
    chains: Ints
    shares: Floats
    congestion: float
    hops: float
    """The total load, which is the traffic times its mean hops."""
    loads: Floats
    """For each pair, the load of all its lightpaths."""
    counts: Ints
    """For each pair, the lightpaths that it needs at this congestion, and at least its pins."""

    @classmethod
    def over(cls, topology: LogicalTopology, demands: Ints, chains: Ints, shares: Floats, least_share: float) -> Self:
        """From chains of arcs. Crumbs below `least_share` are dropped, and each demand's shares made to add up to 1."""
        kept = shares >= least_share
        demands = demands[kept]
        chains = chains[kept]
        shares = shares[kept]
        shares = shares / np.bincount(demands, shares)[demands]
        instance = topology.instance
        loads = np.zeros(len(topology.counts))
        loads[topology.pairs] = topology.loads(chains, shares * instance.demands[demands])
        level = max(float((loads[topology.pairs] / topology.parallel).max(initial=0)), instance.min_load, 1e-300)
        counts = np.clip(np.ceil(loads / level * (1 - 1e-7)).astype(np.intp), instance.pinned, topology.counts)
        # Beside a pin, a lightpath must reach min_load even where an even split would give it less.
        raised = instance.min_load * ((counts > instance.pinned) & (instance.pinned > 0)).any()
        congestion = max(float((loads / np.maximum(counts, 1)).max(initial=0)), raised)
        return cls(
            demands, np.append(topology.pairs, -1)[chains], shares, congestion, float(loads.sum()), loads, counts
        )

    def surviving(self, topology: LogicalTopology) -> tuple[Ints, Ints, Floats]:
        """The demands, chains of arcs and shares of the flows whose lightpaths are all in `topology`."""
        arc_of = np.full(topology.instance.n**2 + 1, -1, dtype=np.intp)
        arc_of[topology.pairs] = np.arange(topology.size)
        arc_of[-1] = topology.size
        chains = arc_of[self.chains]
        whole = (chains >= 0).all(axis=1)
        return self.demands[whole], chains[whole], self.shares[whole]
