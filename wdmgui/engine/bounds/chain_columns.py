"""The pooled LP's columns for chains of lightpaths, and the rows that link them to the counts of lightpaths."""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wdmgui.engine.grooming.logical_topology import stacked
from wdmgui.engine.grooming.warm_lp import WarmLp
from wdmgui.engine.instance import Flags, Floats, Instance, Ints

_RELAYS = 5
"""Chains of two hops for each demand to begin with, where each solve of the LP is slow."""


class ChainColumns:
    """A column for each chain that a demand may take. Chains are rows of pairs, padded with n².

    In the LP, row d is demand d, row `load_row` + p is the load of pair p, and column 1 + p is that pair's count.
    """

    def __init__(self, instance: Instance, lp: WarmLp, load_row: int, usable: Flags, *, with_relays: bool) -> None:
        self._instance = instance
        self._lp = lp
        self._load_row = load_row
        self._first_column = lp.columns
        self._padding = instance.n**2
        self._demands: Ints = np.zeros(0, dtype=np.intp)
        self._chains: Ints = np.zeros((0, 1), dtype=np.intp)
        self._known: set[tuple[int, ...]] = set()
        self._linking_rows = np.full((len(instance.demands), self._padding + 1), -1, dtype=np.int32)
        self._blocked = np.where(instance.may_use & usable.reshape(instance.n, -1), 0, np.inf).astype(np.float32)
        """[source, u, v]: an infinite length where the source cannot use the pair."""
        self._add_short_chains()
        if with_relays:
            self._add_relayed_chains()

    def add_cheaper(self, duals: Floats) -> tuple[float, int]:
        """Returns how much new chains could lower the objective at most, and how many were added."""
        instance, n = self._instance, self._instance.n
        prices = np.maximum(-duals[self._load_row : self._load_row + n * n], 0).reshape(n, n) + 1e-11
        lengths = instance.demands[:, None, None] * prices + self._blocked[instance.sources]
        demands, pairs = np.nonzero(self._linking_rows >= 0)
        lengths[demands, pairs // n, pairs % n] += np.maximum(-duals[self._linking_rows[demands, pairs]], 0)
        distances, chains = self._shortest_chains(lengths)
        gains = np.maximum(duals[: self._load_row] - distances, 0)
        return float(gains.sum()), self._add(np.flatnonzero(gains > 1e-8), chains)

    def add_linking_rows(self, values: Floats, tolerance: float) -> int:
        """The share of demand d on pair p ≤ b(p), wherever `values` break that. Returns how many were added."""
        width = self._padding + 1
        keys = self._demands[:, None] * width + self._chains
        shares = values[self._first_column :]
        taken = np.flatnonzero(shares > 1e-9)
        used, inverse = np.unique(keys[taken], return_inverse=True)
        on_pair = np.bincount(inverse.ravel(), np.repeat(shares[taken], keys.shape[1]))
        counts = np.append(values[1:width], np.inf)
        violated = used[on_pair > counts[used % width] + tolerance]
        columns = defaultdict(list)
        for chain, hop in zip(*np.nonzero(np.isin(keys, violated)), strict=True):
            columns[int(keys[chain, hop])].append(self._first_column + int(chain))
        self._linking_rows.ravel()[list(columns)] = self._lp.rows + np.arange(len(columns))
        self._lp.add_rows([([1 + key % width, *each], [-1.0] + [1.0] * len(each)) for key, each in columns.items()])
        return len(columns)

    def _add_short_chains(self) -> None:
        """The fewest hops, and chains of short lightpaths, which are the cheap ones."""
        instance = self._instance
        links = np.minimum(instance.shortest_hops, instance.n).astype(np.float32)
        for lengths in (np.ones_like(links), links**2, 1.5 + links**2, 5 + links**2):
            distances, chains = self._shortest_chains(self._blocked[instance.sources] + lengths)
            self._add(np.flatnonzero(np.isfinite(distances)), chains)

    def _add_relayed_chains(self) -> None:
        instance, n = self._instance, self._instance.n
        sources, targets = instance.sources, instance.targets
        links = np.minimum(instance.shortest_hops, n).astype(np.float32)
        detours = links[sources] + links[targets] + self._blocked[sources, sources] + self._blocked[sources, :, targets]
        for relays in np.argsort(detours, axis=1, kind="stable").T[:_RELAYS]:
            chains = np.stack([relays * n + targets, sources * n + relays], axis=1)
            self._add(np.flatnonzero(np.isfinite(detours[np.arange(len(sources)), relays])), chains)

    def _shortest_chains(self, lengths: NDArray[Any]) -> tuple[Floats, Ints]:
        """Bellman-Ford for every demand under its own [demand, u, v] lengths."""
        instance, n = self._instance, self._instance.n
        everyone = np.arange(len(lengths))
        distance = lengths[everyone, instance.sources].copy()
        distance[everyone, instance.sources] = 0
        before = np.repeat(instance.sources[:, None], n, axis=1)
        active = everyone
        while len(active):
            through = distance[active, :, None] + (lengths if len(active) == len(lengths) else lengths[active])
            nearest = through.min(axis=1)
            rows, nodes = np.nonzero(nearest < distance[active])
            distance[active[rows], nodes] = nearest[rows, nodes]
            before[active[rows], nodes] = through[rows, :, nodes].argmin(axis=1)
            active = active[np.unique(rows)]
        here = instance.targets
        steps = []
        while (here != instance.sources).any():
            steps.append(np.where(here == instance.sources, self._padding, before[everyone, here] * n + here))
            here = before[everyone, here]
        return distance[everyone, instance.targets], np.stack(steps, axis=1)

    def _add(self, demands: Ints, chain_of_demand: Ints) -> int:
        """Add the chains of these demands, unless they are there already. Returns how many were new."""
        fresh = []
        for demand, chain in zip(demands.tolist(), chain_of_demand[demands].tolist(), strict=True):
            key = tuple(pair for pair in chain if pair != self._padding)
            if key not in self._known:
                self._known.add(key)
                fresh.append(demand)
        if not fresh:
            return 0
        column = np.array(fresh)[:, None]
        chains = chain_of_demand[fresh]
        load_rows = np.where(chains == self._padding, -1, self._load_row + chains)
        rows = np.hstack([column, load_rows, self._linking_rows[column, chains]])
        values = np.ones(rows.shape)
        values[:, 1 : 1 + chains.shape[1]] = self._instance.demands[column]
        self._lp.add_columns(np.zeros(len(fresh)), rows, values)
        self._demands = np.append(self._demands, fresh)
        self._chains = stacked(self._chains, chains, self._padding)
        return len(fresh)
