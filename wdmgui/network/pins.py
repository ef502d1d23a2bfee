"""Pins: lightpaths that the user has fixed, in whole or in part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from wdmgui.network import checks
from wdmgui.network.checks import InputError

ROLES = ("primary", "backup")


@dataclass(frozen=True)
class PinnedPath:
    """A route, as link ids in order. Without a `wavelength` the solver chooses one.

    `wavelengths` has one for each link where the path changes wavelength, and is empty otherwise.
    """

    links: tuple[str, ...]
    wavelength: int | None = None
    wavelengths: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        links = tuple(checks.name(link, "a link") for link in checks.sequence(self.links, "links"))
        each = tuple(checks.whole(k, "a wavelength", 1) for k in checks.sequence(self.wavelengths, "wavelengths"))
        first = None if self.wavelength is None else checks.whole(self.wavelength, "wavelength", 1)
        if not links:
            raise InputError("links must name at least one link")
        if each and (len(each) != len(links) or each[0] != first):
            raise InputError("wavelengths must have one for each link, and wavelength must be the first of them")
        checks.settle(self, links=links, wavelength=first, wavelengths=each if len(set(each)) > 1 else ())

    @classmethod
    def over(cls, links: Sequence[str], link_wavelengths: Sequence[int]) -> Self:
        """The path with these wavelengths, one for each link."""
        return cls(tuple(links), link_wavelengths[0], tuple(link_wavelengths))

    @property
    def link_wavelengths(self) -> tuple[int, ...]:
        """The wavelength on each link; empty where the solver chooses."""
        return self.wavelengths or ((self.wavelength,) * len(self.links) if self.wavelength else ())


@dataclass(frozen=True)
class Pin:
    """A lightpath that every design must have. The solver chooses a path that is None.

    A pin is part of the question, so it may break the rules; there is then no design.
    """

    source: str
    target: str
    primary: PinnedPath | None = None
    backup: PinnedPath | None = None

    def __post_init__(self) -> None:
        if checks.name(self.source, "from") == checks.name(self.target, "to"):
            raise InputError(f"both ends are node {self.source!r}")
        for role in ROLES:
            if not isinstance(getattr(self, role), PinnedPath | None):
                raise InputError(f"{role} must be a PinnedPath or None, not {checks.shown(getattr(self, role))}")

    @property
    def paths(self) -> dict[str, PinnedPath]:
        """The paths that it states, by role."""
        return {role: getattr(self, role) for role in ROLES if getattr(self, role)}

    def with_path(self, role: str, path: PinnedPath | None) -> "Pin":
        """A copy with another "primary" or "backup"."""
        return replace(self, primary=path) if role == "primary" else replace(self, backup=path)

    def renamed(self, nodes: Mapping[str, str], links: Mapping[str, str]) -> "Pin":
        """A copy in new names. Names that are not in the mappings stay."""
        paths = {r: replace(p, links=tuple(links.get(i, i) for i in p.links)) for r, p in self.paths.items()}
        return Pin(nodes.get(self.source, self.source), nodes.get(self.target, self.target), **paths)
