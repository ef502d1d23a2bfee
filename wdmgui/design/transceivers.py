"""The transmitters, or the receivers, of one node: on which wavelengths is one idle, at rest and in each failure?

A set of wavelengths is an integer, with bit k for λk. Failures go by their `Survival.numbers`.
"""

import copy
from collections import defaultdict
from collections.abc import Container, Iterable
from typing import Self

from wdmgui.design.path_search import ALL_WAVELENGTHS
from wdmgui.network.model import Limit, Network, transceiver_limit

End = tuple[str, str]
"""A node, and "transmitters" or "receivers"."""


def missing_transceivers(network: Network, node: str, kind: str) -> int:
    """The wavelengths on which a node has no "transmitters", or no "receivers"."""
    stated = getattr(network.node_by_id[node], kind)
    if isinstance(stated, tuple):
        return sum(1 << k for k, limit in enumerate(stated, 1) if limit == 0)
    if transceiver_limit(network, node, kind, 1) == 0:
        return ALL_WAVELENGTHS
    return 0


class Transceivers:
    """Counts those in use. The sets of wavelengths are kept up to date, so that asking takes no counting."""

    def __init__(self, network: Network, end: End) -> None:
        self._network = network
        self._end = end
        self._missing = missing_transceivers(network, *end)
        self._limits: dict[int, Limit] = {}
        self._used_at_rest: dict[int, int] = defaultdict(int)
        self._changes: dict[int, dict[int, int]] = defaultdict(dict)
        """By wavelength, then by failure: how many more, or fewer, are in use than at rest."""
        self._full_at_rest = 0
        self._unlike_rest: dict[int, int] = defaultdict(int)
        """By failure: the wavelengths that are full in it but not at rest, or the reverse."""

    def copy(self) -> Self:
        other = copy.copy(self)
        other._used_at_rest = copy.copy(self._used_at_rest)
        other._changes = defaultdict(dict, {k: changes.copy() for k, changes in self._changes.items()})
        other._unlike_rest = copy.copy(self._unlike_rest)
        return other

    def count(self, k: int, at_rest: int, failures: Iterable[int], in_failure: int) -> None:
        """On λk, `at_rest` more are in use; and in each of the `failures`, another `in_failure` more."""
        if k not in self._limits:
            self._limits[k] = transceiver_limit(self._network, *self._end, k)
        limit = self._limits[k]
        if limit is None:
            return
        self._used_at_rest[k] += at_rest
        idle = limit - self._used_at_rest[k]
        bit = 1 << k
        if idle > 0:
            self._full_at_rest &= ~bit
        else:
            self._full_at_rest |= bit
        changes = self._changes[k]
        for failure in failures:
            changes[failure] = changes.get(failure, 0) + in_failure
        if changes:
            self._compare_with_rest(changes, idle, bit)

    def idle_for_primary(self, hitting: Container[int]) -> int:
        """The wavelengths with one to spare at rest, and in every failure but those `hitting` the path."""
        full = self._missing | self._full_at_rest
        for failure, wavelengths in self._unlike_rest.items():
            if failure not in hitting:
                full |= wavelengths
        return ~full

    def idle_in(self, failures: Iterable[int]) -> int:
        """The wavelengths with one to spare in each of these failures."""
        full = self._missing
        for failure in failures:
            full |= self._full_at_rest ^ self._unlike_rest[failure]
        return ~full

    def _compare_with_rest(self, changes: dict[int, int], idle: int, bit: int) -> None:
        full_at_rest = idle <= 0
        for failure, change in list(changes.items()):
            if (change >= idle) == full_at_rest:
                self._unlike_rest[failure] &= ~bit
            else:
                self._unlike_rest[failure] |= bit
            if not change:
                del changes[failure]
