"""What a ring can hold under dedicated protection. It holds for any routes.

A ring is a set of links of which any two split the network; the parts between them are its places. A lightpath from
one place to another has one path each way round, so it takes a channel on every link of the ring. With K wavelengths
on two fibres, there are at most 2K such lightpaths.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from wdmgui.design.bottleneck import Bottleneck
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.grooming.logical_topology import transitive_closure
from wdmgui.engine.instance import Flags, Instance
from wdmgui.network.topology import Reach, rings


def dedicated_rings(instance: Instance) -> Iterator["Ring"]:
    """Those with more pairs of places than lightpaths. None without dedicated protection."""
    if instance.dedicated:
        for links in rings(instance.network):
            if len(links) * (len(links) - 1) > 2 * instance.wavelengths:
                yield Ring(instance, links)


class Ring:
    """One ring, with the traffic between its places."""

    def __init__(self, instance: Instance, links: list[str]) -> None:
        self._instance = instance
        self.links = links
        cables = [instance.network.link_by_id[link] for link in links]
        reach = Reach(instance.network, {fibre for cable in cables for fibre in cable.fibres})
        places = dict.fromkeys(reach.of(end) for cable in cables for end in (cable.a, cable.b))
        members = np.array([[name in place for name in instance.names] for place in places], dtype=float)
        self._traffic = members @ instance.traffic @ members.T
        np.fill_diagonal(self._traffic, 0)
        demands = self._traffic > 0
        self._busy = demands.any(axis=0) | demands.any(axis=1)
        self._joined = transitive_closure(demands | demands.T)
        """[place, place]: whether demands link the two, in whatever direction."""
        onward = transitive_closure(demands)
        self._mutual = onward & onward.T
        """[place, place]: whether demands lead from each to the other, so that lightpaths must form a cycle."""

    @cached_property
    def needed(self) -> int:
        """The lightpaths that the traffic needs: m − 1 to join m places, and one more if they must form a cycle."""
        on_cycle = self._mutual.sum(axis=1) > 1
        groups = np.unique(self._joined[self._busy], axis=0)
        without_cycle = np.count_nonzero(~(groups & on_cycle).any(axis=1))
        return int(self._busy.sum() - without_cycle)

    @cached_property
    def most(self) -> int:
        """The lightpaths that it can hold, in a design that carries the traffic.

        Without converters, a wavelength that is full in one direction holds a closed tour that goes round once. With
        2K lightpaths all are full, and K such tours join at most K + 1 places. With 2K − 1 lightpaths on as many
        places, one wavelength is still full. Its tour is then the only cycle, and goes round the other way once for
        each of its places but one, so it has at most K + 1 places too.
        """
        k = self._instance.wavelengths
        joined = self._joined.sum(axis=1).max()
        if self._instance.converters or joined <= k + 1:
            return 2 * k
        if joined == 2 * k - 1 and self._mutual.sum(axis=1).max() > k + 1:
            return 2 * k - 2
        return 2 * k - 1

    def bound(self) -> Bound:
        """With so few lightpaths, few pairs of places are near to each other, and the loads add up."""
        if not 0 < self.needed <= self.most:
            return Bound(0.0)  # where there is no design, `diagnosis` says so in better words
        demands = self._traffic > 0
        sends, receives = demands.any(axis=1), demands.any(axis=0)
        # A source's places at one hop more outnumber those before only by what places have beyond one lightpath.
        at_any_distance = int(min(ends.sum() * (self.most - ends.sum() + 1) for ends in (sends, receives)))
        at_two_hops = (self._most_squares(sends) + self._most_squares(receives)) // 2
        largest_first = np.sort(self._traffic[demands])[::-1]
        load = largest_first.sum()
        nearer = self.most
        for hops in range(2, len(self.links)):
            load += largest_first[nearer:].sum()
            nearer += min(at_two_hops, at_any_distance) if hops == 2 else at_any_distance
        reason = Bottleneck(
            kind="hops",
            amount=float(f"{load * self._instance.unit:.10g}"),
            lightpaths=self.most,
            links=tuple(self.links),
            remedies=("wavelengths", "link"),
        )
        return Bound(float(load / self.most), reason)

    def _most_squares(self, needs_one: Flags) -> int:
        """The largest sum of the squares of the places' degrees. It limits Σ in · out, the chains of two hops."""
        spare = self.most - int(needs_one.sum())
        total = 0
        for least in sorted(needs_one.astype(int).tolist(), reverse=True):
            degree = min(least + spare, self._instance.wavelengths)
            spare -= degree - least
            total += degree**2
        return total
