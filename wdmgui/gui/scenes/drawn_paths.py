"""Paths to draw, and their grouping into lanes. Nothing here knows where things are on the screen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, get_args

from wdmgui.design.channels import Channel
from wdmgui.design.wording import ends_label
from wdmgui.gui.model.document import Solved, cached_on_design
from wdmgui.gui.model.view_state import Filters
from wdmgui.network.model import Fibre

Role = Literal["primary", "route", "dark", "lost", "lit", "backup", "blocked", "sharer"]
"""In the order of their lanes, from the middle of a link outwards. After a cut a primary is dark (or lost, if nothing
takes over) and its backup is lit (or blocked). A sharer is the primary of a lightpath that shares a backup channel."""
ROLES: tuple[Role, ...] = get_args(Role)
ROLE_NAMES = {"dark": "dark primary", "lost": "dark primary", "lit": "lit backup", "blocked": "blocked backup"}
"""For tags and tooltips; other roles go by their own names."""
BACKUP_ROLES = ("lit", "backup", "blocked")
_MOST_NAMED = 5


class DrawnPath(NamedTuple):
    """One path. A numbered route has no lightpath, and its number in place of a wavelength."""

    lightpath: int | None
    role: Role
    channels: tuple[Channel, ...]
    tag: str = ""

    @property
    def wavelength(self) -> int:
        return self.channels[0][1]

    def merged(self) -> "DrawnPath":
        """Without its tag and its wavelength, so that it shares one lane with others of its role."""
        return DrawnPath(self.lightpath, self.role, tuple((fibre, 0) for fibre, _ in self.channels))


class Lane(NamedTuple):
    """One channel in one role: drawn once, however many backups share it."""

    fibre: Fibre
    wavelength: int
    role: Role
    paths: tuple[DrawnPath, ...]

    @property
    def channel(self) -> Channel:
        return self.fibre, self.wavelength

    @property
    def lightpaths(self) -> frozenset[int]:
        return frozenset(path.lightpath for path in self.paths if path.lightpath is not None)


class Usage(NamedTuple):
    """The channels of a link, over one or both of its fibres."""

    link: str
    working: int
    spare: int
    total: int


class LaneMap:
    """Which lanes each fibre has."""

    def __init__(self, paths: Iterable[DrawnPath]) -> None:
        self.paths = list(paths)
        self._on: dict[Fibre, dict[tuple[Role, int], list[DrawnPath]]] = defaultdict(lambda: defaultdict(list))
        for path in self.paths:
            for fibre, k in path.channels:
                self._on[fibre][path.role, k].append(path)
        self.links = list(dict.fromkeys(link for link, _ in self._on))

    def count(self, fibre: Fibre, role: Role | None = None) -> int:
        lanes = self._on.get(fibre, {})
        return sum(role == other for other, _ in lanes) if role else len(lanes)

    def usage(self, fibres: Sequence[Fibre], wavelengths: int) -> Usage:
        """On a bridge a backup may ride its own primary's channel, which then counts once."""
        working = sum(self.count(fibre, "primary") for fibre in fibres)
        taken = sum(len({k for _, k in self._on.get(fibre, ())}) for fibre in fibres)
        return Usage(fibres[0][0], working, taken - working, len(fibres) * wavelengths)

    def lanes(self, fibre: Fibre) -> list[Lane]:
        lanes = (Lane(fibre, k, role, tuple(paths)) for (role, k), paths in self._on.get(fibre, {}).items())
        return sorted(lanes, key=lambda lane: (ROLES.index(lane.role), lane.wavelength))


def shown_paths(solved: Solved, lightpath: int, filters: Filters) -> Iterator[DrawnPath]:
    """The primary and the backup of a lightpath, as far as the filters show them."""
    if filters.shows_path(solved.design.lightpath_by_id[lightpath], backup=False):
        yield DrawnPath(lightpath, "primary", solved.use.primary[lightpath])
    if filters.shows_path(solved.design.lightpath_by_id[lightpath], backup=True):
        yield DrawnPath(lightpath, "backup", solved.use.backup[lightpath])


@cached_on_design
def overview(solved: Solved, filters: Filters) -> LaneMap:
    """Every path that the filters let through. A few lightpaths are named, which pairs each backup with its primary."""
    shown = [(p, path) for p in solved.design.lightpaths for path in shown_paths(solved, p.id, filters)]
    if sum(map(Filters(node=filters.node).shows, solved.design.lightpaths)) > _MOST_NAMED:
        return LaneMap(path for _, path in shown)
    return LaneMap(
        s._replace(tag=f"{ends_label(p)} {'backup ' * (s.role == 'backup')}λ{s.wavelength}") for p, s in shown
    )
