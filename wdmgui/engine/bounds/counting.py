"""Lower bounds by counting: so much traffic must pass over so few lightpaths. They hold for any routes."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.rings import dedicated_rings
from wdmgui.engine.instance import Flags, Floats, Instance
from wdmgui.engine.runtime.deadline import Deadline

_ALL_CUTS_UP_TO_NODES = 14
_BALL_CENTRES = 40
_CLIMBS = 24
"""Where the local search for tight cuts starts from. More find a slightly better bound, later."""


class Cuts:
    """Sets of nodes, as rows of flags, and how many lightpaths can leave each."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        survivable = [mask & ~instance.splitting_mask for mask in instance.failures_of]
        self._protected = np.array([mask != 0 for mask in survivable], dtype=float)
        ducts = [f for f, failure in enumerate(instance.failures) if len(failure.links) > 1]
        self._ducts = np.array([[mask >> f & 1 for f in ducts] for mask in survivable], dtype=float)
        self.most = instance.most.reshape(instance.n, instance.n).astype(float)
        alone = np.eye(instance.n)
        self.limits_at_ends = {
            "capacity": np.append(self.most.sum(axis=1), self.most.sum(axis=0)),
            "degree": np.array(instance.degree),
            "transceivers": np.array([sum(row) for row in instance.transceivers]),
            "wavelengths": np.append(self.fibre_limit(alone), self.fibre_limit(1 - alone)),
        }
        """The limits on the lightpaths at each end of each node, keyed by the remedy that would raise them."""
        self.most_at_ends: Floats = np.min(list(self.limits_at_ends.values()), axis=0)

    def fibre_limit(self, inside: Floats) -> Floats:
        """After the worst failure that can be survived, each lightpath still needs a channel of its own across."""
        instance, k = self.instance, self.instance.wavelengths
        crossing = inside[:, instance.tail] * (1 - inside[:, instance.head])
        fibres = crossing.sum(axis=1)
        protected = crossing @ self._protected
        worst = np.maximum(protected > 0, (crossing @ self._ducts).max(axis=1, initial=0))
        limit: Floats = k * (fibres - worst)
        if instance.dedicated:
            limit = np.minimum(limit, k * (fibres - protected) + k * protected // 2)
        return limit

    def limits(self, inside: Floats) -> Floats:
        """Four rows: the limits set by the pairs, by the ends inside, by the ends outside, and by the fibres."""
        n = self.instance.n
        outside = 1 - inside
        pairs = (inside @ self.most * outside).sum(axis=1)
        starts = inside @ self.most_at_ends[:n]
        stops = outside @ self.most_at_ends[n:]
        return np.array([pairs, starts, stops, self.fibre_limit(inside)])

    def traffic(self, inside: Floats) -> Floats:
        return np.asarray((inside @ self.instance.traffic * (1 - inside)).sum(axis=1))

    def congestion(self, inside: Floats) -> Floats:
        return self.traffic(inside) / np.maximum(self.limits(inside).min(axis=0), 1e-300)

    def tightest(self, deadline: Deadline) -> Floats:
        """Cuts, the tightest first: all of them in a small network, else the best that a local search finds."""
        n = self.instance.n
        if n <= _ALL_CUTS_UP_TO_NODES:
            return self._tightest_first(_all_subsets(n))
        batches = (batch for i, batch in enumerate(self._balls()) if i < 4 or not deadline.expired)
        balls = self._sorted(np.vstack([self._sorted(batch)[:8] for batch in batches]))
        found = [balls, np.eye(n), 1 - np.eye(n), *self._cuts_round_spurs()]
        for ball in balls[:: max(1, len(balls) // (4 * _CLIMBS))][:_CLIMBS]:
            inside, _ = _climb(ball, self.congestion, deadline)
            found.append(np.array([inside, 1 - inside]))
        return self._sorted(np.vstack(found))

    def _cuts_round_spurs(self) -> Iterator[Floats]:
        """Both sides of each link of a spur; and all cuts of the rest, if it is small, with each spur at its root."""
        instance = self.instance
        behind = np.eye(self.instance.n)
        neighbours = {u: {instance.head[fibre] for fibre in fibres} for u, fibres in enumerate(instance.leaving)}
        while leaves := [u for u, others in neighbours.items() if len(others) == 1]:
            (root,) = neighbours.pop(leaves[0])
            neighbours[root].remove(leaves[0])
            behind[root] += behind[leaves[0]]
        yield from (behind, 1 - behind)
        if len(neighbours) <= _ALL_CUTS_UP_TO_NODES - 2:
            yield _all_subsets(len(neighbours)) @ behind[list(neighbours)]

    def _balls(self) -> Iterator[Floats]:
        """The nodes nearest to one node, or nearer to it than to the node farthest from it; and the rest."""
        n = self.instance.n
        hops = np.minimum(self.instance.shortest_hops, self.instance.n)
        for centre in np.unique(np.linspace(0, n - 1, _BALL_CENTRES).astype(int)):
            lean = hops[centre] - hops[hops[centre].argmax()]
            for nearness in (hops[centre] + lean / (4 * n), lean + hops[centre] / (4 * n)):
                rank = np.argsort(np.argsort(nearness, kind="stable"))
                inside = (rank < np.arange(1, n)[:, None]).astype(float)
                yield np.vstack([inside, 1 - inside])

    def _sorted(self, inside: Floats) -> Floats:
        _, first = np.unique(np.packbits(inside > 0, axis=1), axis=0, return_index=True)
        return self._tightest_first(inside[first])

    def _tightest_first(self, inside: Floats) -> Floats:
        return inside[np.argsort(-self.congestion(inside), kind="stable")]


def _climb(flags: Floats, value_of: Callable[[Floats], Floats], deadline: Deadline) -> tuple[Floats, float]:
    """Local search: turn one flag on or off for as long as that raises the value. Returns the flags and their value."""
    value = float(value_of(flags[None])[0])
    while not deadline.expired:
        neighbours = abs(flags - np.eye(len(flags)))
        values = value_of(neighbours)
        if values.max() <= value * (1 + 1e-9):
            break
        flags = neighbours[values.argmax()]
        value = float(values.max())
    return flags, value


def _all_subsets(size: int) -> Floats:
    """As rows of flags, without the empty and the full one."""
    return (np.arange(1, 2**size - 1)[:, None] >> np.arange(size) & 1).astype(float)


class CountingBounds:
    """The node, cut and hop bounds of an instance, and its tightest cuts."""

    def __init__(self, instance: Instance, deadline: Deadline) -> None:
        self.instance = instance
        self.cuts = Cuts(instance)
        self.tight_cuts = self.cuts.tightest(Deadline(max(deadline.remaining / 10, min(deadline.remaining, 0.3))))

    @cached_property
    def best(self) -> Bound:
        """The strongest counting bound; among equals, the simplest to explain."""
        bounds = [self._one_node(), self._one_demand(), self._busy_nodes(), self._cut(self.tight_cuts[0]), self._hops()]
        bounds += [ring.bound() for ring in dedicated_rings(self.instance)]
        if not self.instance.pins:
            bounds.append(Bound(self.instance.min_load, Bottleneck(kind="min_load", remedies=("min_load",))))
        strongest = max(bound.value for bound in bounds)
        return next(bound for bound in bounds if bound.value >= strongest * (1 - 1e-9))

    def _one_node(self) -> Bound:
        n, traffic = self.instance.n, self.instance.traffic
        amounts = np.append(traffic.sum(axis=1), traffic.sum(axis=0))
        end = int((amounts / np.maximum(self.cuts.most_at_ends, 1e-300)).argmax())
        ends = np.arange(2 * n) == end
        remedies = self._remedies_at(ends)
        if remedies[:1] == ("wavelengths",):
            return self._cut(ends[:n].astype(float) if end < n else 1 - ends[n:].astype(float))
        return self._witness("nodes", amounts[end], self.cuts.most_at_ends[end], ends, remedies)

    def _one_demand(self) -> Bound:
        instance = self.instance
        if instance.settings.multi_hop:
            return Bound(0.0)
        pair = int((instance.traffic.ravel() / np.maximum(instance.most, 1e-300)).argmax())
        ends = np.isin(np.arange(2 * instance.n), instance.ends(pair))
        return self._witness("demand", instance.traffic.ravel()[pair], instance.most[pair], ends, ("capacity",))

    def _busy_nodes(self) -> Bound:
        """The traffic that leaves some nodes or enters some others, over the possible lightpaths that do.

        A local search: add or drop one node's start or stop for as long as the quotient rises.
        """
        n = self.instance.n

        def touching(ends: Floats, matrix: Floats) -> Floats:
            starts, stops = ends[:, :n], ends[:, n:]
            total: Floats = starts @ matrix.sum(axis=1) + stops @ matrix.sum(axis=0) - (starts @ matrix * stops).sum(1)
            return total

        def quotient(ends: Floats) -> Floats:
            return touching(ends, self.instance.traffic) / np.maximum(touching(ends, self.cuts.most), 1)

        single_ends = np.eye(2 * n)
        busiest = np.zeros(2 * n)
        highest = 0.0
        for start in single_ends[np.argsort(-quotient(single_ends), kind="stable")[:6]]:
            ends, value = _climb(start, quotient, Deadline())
            if value > highest * (1 + 1e-9):
                busiest = ends
                highest = value
        amount = touching(busiest[None], self.instance.traffic)[0]
        count = touching(busiest[None], self.cuts.most)[0]
        return self._witness("nodes", amount, count, busiest > 0, self.full_mesh_remedies)

    def _cut(self, inside: Floats) -> Bound:
        """The traffic out of a set of nodes, over the tightest of the four limits on the lightpaths that leave it."""
        instance, n = self.instance, self.instance.n
        by_pairs, by_starts, by_stops, by_fibres = self.cuts.limits(inside[None])[:, 0]
        most = min(by_pairs, by_starts, by_stops, by_fibres)
        amount = self.cuts.traffic(inside[None])[0]
        starts = np.append(inside > 0, np.zeros(n, bool))
        stops = np.append(np.zeros(n, bool), inside == 0)
        smaller_side = starts if inside.sum() <= n / 2 else stops
        if by_pairs == most:
            return self._witness("nodes", amount, most, smaller_side, self.full_mesh_remedies)
        if by_fibres == most:
            crossing = np.flatnonzero(inside[instance.tail] > inside[instance.head])
            links = tuple(instance.network.links[fibre // 2].id for fibre in crossing)
            return self._witness("cut", amount, most, smaller_side, ("wavelengths", "link"), links)
        ends = starts if by_starts == most else stops
        return self._witness("nodes", amount, most, ends, self._remedies_at(ends))

    def _hops(self) -> Bound:
        """A node with d lightpaths reaches at most d others in one hop, d·D more in two, and so on."""
        n, most = self.instance.n, self.cuts.most_at_ends
        bounds = []
        for traffic, side in ((self.instance.traffic, slice(0, n)), (self.instance.traffic.T, slice(n, 2 * n))):
            ranked = -np.sort(-traffic, axis=1)
            load = 0.0
            reached, frontier = np.zeros(n), most[side].astype(float)
            for _ in range(n):
                load += ranked[np.arange(n) >= reached[:, None]].sum()
                reached += frontier
                frontier = np.minimum(frontier * most[side].max(), n)
            ends = np.zeros(2 * n, bool)
            ends[side] = True
            count = min(most[:n].sum(), most[n:].sum())
            bounds.append(self._witness("hops", load, count, np.zeros(2 * n, bool), self._remedies_at(ends)))
        return max(bounds, key=lambda bound: bound.value)

    @property
    def full_mesh_remedies(self) -> tuple[str, ...]:
        """The remedies that help when every possible lightpath is already counted."""
        instance = self.instance
        if instance.settings.pinned_only or instance.network.forbidden or instance.settings.parallel != 1:
            return ()  # the user has chosen these limits, and other remedies may help too
        remedies = []
        if (instance.connected & (instance.shortest_km > instance.reach_km)).any():
            remedies.append("reach")
        if not all(any(row) for row in instance.transceivers):
            remedies.append("transceivers")
        return tuple(remedies) or ("capacity",)

    @property
    def scarce(self) -> tuple[str, ...]:
        """The scarce resources, as remedies, for a bound where no one place is to blame."""
        if self.instance.objective.is_count:
            return ()  # the count is mostly set by the traffic, not by any resource
        at_ends = self._remedies_at(np.ones(2 * self.instance.n, dtype=bool))
        named = [remedy for remedy in at_ends if remedy != "capacity"]
        if self.instance.min_load:
            named.append("min_load")
        return tuple(named if "degree" in named else dict.fromkeys(["wavelengths", *named, "link"]))

    @property
    def full_mesh_may_bind(self) -> bool:
        """The full-mesh bound is seldom far above what leaves or enters a few nodes."""
        return self._busy_nodes().value * 1.2 > self.best.value

    def _remedies_at(self, ends: Flags) -> tuple[str, ...]:
        limits, most = self.cuts.limits_at_ends, self.cuts.most_at_ends
        short = ends & (most < limits["capacity"])
        binding = [name for name in ("degree", "transceivers", "wavelengths") if (limits[name] == most)[short].any()]
        if binding == ["transceivers"] and self.instance.settings.transceivers:
            binding.append("wavelengths")  # each comes with transceivers of its own
        elif binding == ["wavelengths"]:
            binding.append("link")
        return tuple(binding) or self.full_mesh_remedies

    def _witness(
        self,
        kind: str,
        amount: float,
        count: float,
        ends: Flags,
        remedies: tuple[str, ...],
        links: tuple[str, ...] = (),
    ) -> Bound:
        n = self.instance.n
        reason = Bottleneck(
            kind=kind,
            amount=float(f"{amount * self.instance.unit:.10g}"),
            lightpaths=int(count),
            sources=self.instance.names_of(ends[:n]),
            targets=self.instance.names_of(ends[n:]),
            links=links,
            remedies=remedies,
        )
        if not count:
            return Bound(np.inf if amount else 0.0, reason)
        return Bound(float(amount / count), reason)
