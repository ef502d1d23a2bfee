"""Paths to draw, and their grouping into lanes. Nothing here knows where things are on the screen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from wdmgui.design.channels import Channel
from wdmgui.design.model import Lightpath
from wdmgui.gui.model.document import Solved, kept_with_design
from wdmgui.gui.model.view_state import Filters
from wdmgui.gui.scenes import words
from wdmgui.network.model import Fibre

STYLES = ("primary", "route", "dark", "lost", "lit", "backup", "blocked", "sharer")
"""In the order of their lanes, from the middle of a link outwards. After a cut a primary is dark (or lost, if nothing
takes over) and its backup is lit (or blocked). A sharer is the primary of a lightpath that shares a backup channel."""
BACKUP_STYLES = ("lit", "backup", "blocked")
_MOST_NAMED = 5


class DrawnPath(NamedTuple):
    """One path. A numbered route has no lightpath, and its number in place of a wavelength."""

    lightpath: int | None
    style: str
    channels: tuple[Channel, ...]
    tag: str = ""

    @property
    def wavelength(self) -> int:
        return self.channels[0][1]

    def merged(self) -> "DrawnPath":
        """Without its tag and its wavelength, so that it shares one lane with others of its style."""
        return DrawnPath(self.lightpath, self.style, tuple((fibre, 0) for fibre, _ in self.channels))


class Lane(NamedTuple):
    """One channel in one style: drawn once, however many backups share it."""

    fibre: Fibre
    wavelength: int
    style: str
    strands: tuple[DrawnPath, ...]

    @property
    def channel(self) -> Channel:
        return self.fibre, self.wavelength

    @property
    def lightpaths(self) -> frozenset[int]:
        return frozenset(strand.lightpath for strand in self.strands if strand.lightpath is not None)


class Wiring:
    """Which lanes each fibre has."""

    def __init__(self, strands: Iterable[DrawnPath]) -> None:
        self.strands = list(strands)
        self._on: dict[Fibre, list[DrawnPath]] = defaultdict(list)
        self._places: dict[Fibre, set[tuple[int, int]]] = defaultdict(set)
        for strand in self.strands:
            place = _place(strand)
            for fibre, _ in strand.channels:
                self._on[fibre].append(strand)
                self._places[fibre].add(place)
        self.links = list(dict.fromkeys(link for link, _ in self._on))
        self._counts = {fibre: [rank for rank, _ in places] for fibre, places in self._places.items()}

    def count(self, fibre: Fibre, style: str | None = None) -> int:
        ranks = self._counts.get(fibre, [])
        return ranks.count(STYLES.index(style)) if style else len(ranks)

    def channels(self, fibre: Fibre) -> int:
        """Fewer than its lanes where, on a bridge, a backup rides its own primary's channel."""
        return len({k for _, k in self._places.get(fibre, ())})

    def lanes(self, fibre: Fibre) -> list[Lane]:
        found = groupby(sorted(self._on.get(fibre, ()), key=_place), _place)
        return [Lane(fibre, k, STYLES[rank], tuple(strands)) for (rank, k), strands in found]


def _place(strand: DrawnPath) -> tuple[int, int]:
    """Its lane's place among those of a fibre."""
    return STYLES.index(strand.style), strand.wavelength


def passes_node_filter(lightpath: Lightpath, filters: Filters) -> bool:
    return filters.node in (None, lightpath.source, lightpath.target)


def passes(strand: DrawnPath, filters: Filters) -> bool:
    wanted = filters.backups if strand.style in BACKUP_STYLES else filters.primaries
    return wanted and strand.wavelength not in filters.hidden_wavelengths


def both_paths(solved: Solved, lightpath: int) -> Iterator[DrawnPath]:
    yield DrawnPath(lightpath, "primary", solved.use.primary[lightpath])
    if backup := solved.use.backup.get(lightpath):
        yield DrawnPath(lightpath, "backup", backup)


@kept_with_design
def overview(solved: Solved, filters: Filters) -> Wiring:
    """Every path that the filters let through. A few lightpaths are named, which pairs each backup with its primary."""
    shown = {p.id: p for p in solved.design.lightpaths if passes_node_filter(p, filters)}
    strands = [strand for i in shown for strand in both_paths(solved, i) if passes(strand, filters)]
    if len(shown) <= _MOST_NAMED:
        strands = [
            strand._replace(tag=f"{words.ends(p)} {'backup ' * (strand.style == 'backup')}λ{strand.wavelength}")
            for p in shown.values()
            for strand in strands
            if strand.lightpath == p.id
        ]
    return Wiring(strands)
