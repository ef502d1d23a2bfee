"""Paths to draw, and their grouping into lanes. Nothing here knows where things are on the screen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple, get_args

from wdmgui.design.channels import Channel
from wdmgui.design.outage import Outage
from wdmgui.design.wording import ends_label, ends_text, lightpath_names
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.model.solved import Solved, cached_on_design
from wdmgui.network.model import Fibre
from wdmgui.network.phrases import listed

Role = Literal["primary", "route", "dark", "lost", "lit", "backup", "blocked", "broken"]
"""In the order of their lanes, from the middle of a link outwards. After a cut a primary is dark (or lost, if nothing
takes over) and its backup is lit (or blocked, where another has its channel). A backup that is itself cut is broken."""
ROLES: tuple[Role, ...] = get_args(Role)
ROLE_NAMES = {
    "dark": "dark primary",
    "lost": "dark primary",
    "lit": "lit backup",
    "blocked": "blocked backup",
    "broken": "broken backup",
}
"""For tags and tooltips; other roles go by their own names."""
BACKUP_ROLES = ("lit", "backup", "blocked", "broken")
_MOST_NAMED = 5


class DrawnPath(NamedTuple):
    """One path. A numbered route has no lightpath, and its number in place of a wavelength."""

    lightpath: int | None
    role: Role
    channels: tuple[Channel, ...]
    tag: str = ""
    thin: bool = False
    repeats_tag: bool = False
    """Its tag stands on every link, which lets the eye follow it."""

    @property
    def wavelengths_text(self) -> str:
        """ "λ3", or "λ3→λ5" where it converts."""
        wavelengths = [k for _, k in self.channels]
        without_repeats = [k for k, _ in groupby(wavelengths)]
        return "→".join(f"λ{k}" for k in without_repeats)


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


def lightpaths_in(lanes: Iterable[Lane], role: str) -> set[int]:
    """Those that have a path in this role on any of the lanes."""
    ids: set[int] = set()
    for lane in lanes:
        if lane.role == role:
            ids |= lane.lightpaths
    return ids


class Usage(NamedTuple):
    """How many channels of a link are working, how many are spare, and how many it has in all."""

    link: str
    working: int
    spare: int
    total: int

    @property
    def free(self) -> int:
        return self.total - self.working - self.spare


class LaneMap:
    """Which lanes each fibre has. A path that converts is left out where it runs on a `hidden` wavelength."""

    def __init__(self, paths: Iterable[DrawnPath], hidden: Set[int] = frozenset()) -> None:
        self.paths = list(paths)
        self._on: dict[Fibre, dict[tuple[Role, int], list[DrawnPath]]] = defaultdict(lambda: defaultdict(list))
        for path in self.paths:
            for fibre, k in path.channels:
                if k not in hidden:
                    self._on[fibre][path.role, k].append(path)
        self.links = list(dict.fromkeys(link for link, _ in self._on))
        self.size = sum(map(len, self._on.values()))
        """The number of lanes."""

    def count(self, fibre: Fibre) -> int:
        return len(self._on.get(fibre, ()))

    def count_paths(self, fibre: Fibre, role: Role) -> int:
        """More than the lanes, where backups share a channel."""
        lanes = self._on.get(fibre, {})
        return sum(len(paths) for (lane_role, _), paths in lanes.items() if lane_role == role)

    def usage(self, fibres: Sequence[Fibre], wavelengths: int) -> Usage:
        """On a bridge a backup may ride its own primary's channel, which then counts once."""
        working = 0
        spare = 0
        for fibre in fibres:
            lanes = self._on.get(fibre, {})
            lit = {k for role, k in lanes if role == "primary"}
            working += len(lit)
            spare += len({k for _, k in lanes} - lit)
        link, _ = fibres[0]
        return Usage(link, working, spare, len(fibres) * wavelengths)

    def lanes(self, fibre: Fibre) -> list[Lane]:
        found = self._on.get(fibre, {}).items()
        lanes = (Lane(fibre, k, role, tuple(paths)) for (role, k), paths in found)
        return sorted(lanes, key=lambda lane: (ROLES.index(lane.role), lane.wavelength))

    @cached_property
    def by_wavelength(self) -> dict[int, list[Lane]]:
        planes = defaultdict(list)
        for fibre in self._on:
            for lane in self.lanes(fibre):
                planes[lane.wavelength].append(lane)
        return dict(planes)


@cached_on_design
def _names(solved: Solved, _: None) -> dict[int, str]:
    return lightpath_names(solved.design.lightpath_by_id)


def name_of(solved: Solved, i: int) -> str:
    """A lightpath's name on the canvas, with its number where it is one of several in parallel."""
    lightpath = solved.design.lightpath_by_id[i]
    if solved.network.settings.parallel == 1:
        return ends_label(lightpath)
    return _names(solved, None)[i].replace(ends_text(lightpath), ends_label(lightpath))


def names_of(solved: Solved, ids: Iterable[int], most: int = 5) -> str:
    return listed([name_of(solved, i) for i in sorted(ids)], most=most)


def shown_paths(solved: Solved, lightpath: int, filters: Filters) -> Iterator[DrawnPath]:
    """The primary and the backup of a lightpath, as far as the filters show them."""
    if filters.shows_path(solved.design.lightpath_by_id[lightpath], backup=False):
        yield DrawnPath(lightpath, "primary", solved.use.primary[lightpath])
    if filters.shows_path(solved.design.lightpath_by_id[lightpath], backup=True):
        yield DrawnPath(lightpath, "backup", solved.use.backup[lightpath])


@cached_on_design
def overview(solved: Solved, filters: Filters) -> LaneMap:
    """Every path that the filters let through. A few lightpaths are named, which pairs each backup with its primary."""
    lightpaths = solved.design.lightpaths
    paths = [path for lightpath in lightpaths for path in shown_paths(solved, lightpath.id, filters)]
    # Count by the node filter alone, so that hiding a wavelength does not turn the names on or off.
    node_filter = Filters(node=filters.node)
    counted = [lightpath for lightpath in lightpaths if node_filter.shows(lightpath)]
    if len(counted) <= _MOST_NAMED:
        paths = [_named(solved, path) for path in paths]
    return LaneMap(paths, filters.hidden_wavelengths)


def _named(solved: Solved, path: DrawnPath) -> DrawnPath:
    assert path.lightpath is not None
    name = name_of(solved, path.lightpath)
    if path.role == "backup":
        return path._replace(tag=f"{name} backup {path.wavelengths_text}")
    return path._replace(tag=f"{name} {path.wavelengths_text}")


def paths_after(solved: Solved, outage: Outage | None, lightpath: int, filters: Filters) -> Iterator[DrawnPath]:
    """The shown paths of a lightpath, in the roles that the cuts give them."""
    after: dict[Role, Role] = {}
    if outage and lightpath in outage.switched:
        after = {"primary": "dark", "backup": "lit"}
    elif outage:
        if lightpath in outage.lost:
            after = {"primary": "lost", "backup": "blocked"}
        elif lightpath in outage.backup_taken:
            after = {"backup": "blocked"}
        if any(fibre in outage.dark for fibre, _ in solved.use.backup.get(lightpath, ())):
            after["backup"] = "broken"
    for path in shown_paths(solved, lightpath, filters):
        yield path._replace(role=after.get(path.role, path.role))
