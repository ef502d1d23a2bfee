"""A lightpath's routes and wavelengths."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wdmgui.engine.instance import Wavelengths
from wdmgui.engine.paths.candidates import RoutePair


class Assignment(NamedTuple):
    """A route pair with a wavelength for each fibre. No two lightpaths of an RWA are equal, so it is their identity."""

    route_pair: RoutePair
    primary_ks: Wavelengths
    backup_ks: Wavelengths

    @classmethod
    def continuous(cls, route_pair: RoutePair, primary_k: int, backup_k: int) -> "Assignment":
        """Each path on one wavelength from end to end."""
        return cls(route_pair, (primary_k,) * len(route_pair.primary), (backup_k,) * len(route_pair.backup))

    @property
    def pair(self) -> int:
        return self.route_pair.pair

    @property
    def wavelengths(self) -> set[int]:
        return {*self.primary_ks, *self.backup_ks}

    def transceivers(self, side: int) -> Iterator[tuple[int, int]]:
        """At the start (0) or the stop (1), each path's wavelength and the failures in which it is lit."""
        yield self.primary_ks[-side], ~self.route_pair.hit
        if self.backup_ks:
            yield self.backup_ks[-side], self.route_pair.lit


RwaSolution = list[Assignment]
"""Lightpaths that fit together: a design without its flows."""


def saturated(active: Iterable[int], limit: int) -> int:
    """The failures in which `limit` or more of these paths are lit.

    A path is given by the mask of the failures in which it is lit. A primary's is negative, as it is lit in all but
    a few; the endless upper bits of such a mask stand for the state with no failure.
    """
    at_least = [-1]
    for mask in active:
        at_least = [-1, *(more | fewer & mask for fewer, more in zip(at_least, [*at_least[1:], 0], strict=True))]
    return at_least[limit] if limit < len(at_least) else 0
