"""What a scheme reserves, and what it lights when fibres go dark."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from wdmgui.design.channels import Channel
from wdmgui.design.model import Lightpath, OpticalPath
from wdmgui.network.failures import Failure

DEDICATED_PATH, SHARED_PATH, SHARED_LINK, RESTORATION = "dedicated-path", "shared-path", "shared-link", "restoration"


class Description(NamedTuple):
    """A scheme in words."""

    title: str
    reserves: str
    on_a_cut: str


SCHEMES = {
    DEDICATED_PATH: Description(
        "Dedicated path", "a backup of its own for each lightpath", "the two ends switch to it"
    ),
    SHARED_PATH: Description(
        "Shared path",
        "backups that share channels where no one failure needs both",
        "the ends signal along the backup, and its nodes switch",
    ),
    SHARED_LINK: Description(
        "Shared link",
        "a loop round each link of a primary; loops of different links share channels",
        "the ends of the link loop the light round the cut",
    ),
    RESTORATION: Description(
        "Restoration",
        "nothing, and relies on the channels that happen to be free",
        "the ends search for a path, and may find none",
    ),
}


class Detour(NamedTuple):
    """A stretch that is newly lit, from the node `start`: a whole backup, or the loop round one link."""

    start: str
    path: OpticalPath


@dataclass(frozen=True)
class Reroute:
    """How one lightpath gets through a failure."""

    path: OpticalPath
    """All that its light now crosses, from source to target. With link protection it may pass a node twice."""
    detours: tuple[Detour, ...]


@dataclass(frozen=True)
class Recovery:
    """The lightpaths whose primaries are cut, by id. All others stay as they are."""

    rerouted: Mapping[int, Reroute]
    lost: frozenset[int]


class Scheme(Protocol):
    """A scheme that has made its reservations."""

    @property
    def spare_channels(self) -> frozenset[Channel]: ...

    def reserved(self, i: int) -> tuple[Detour, ...]:
        """What is held ready for one lightpath: its backup, or a loop for each of its links."""

    def play(self, failures: Sequence[Failure]) -> Recovery:
        """Where lightpaths contend for a channel, the one that the earlier failure hit keeps it."""


@dataclass(frozen=True)
class SchemeResult:
    """One scheme on one design's primaries, verified in every single failure."""

    name: str
    scheme: Scheme
    """Its `play` takes any failures, such as two cuts in a row."""
    recoveries: Mapping[Failure, Recovery]
    unprotected: frozenset[int]
    """The lightpaths that a failure loses although their ends stay connected; for restoration, the worst failure."""
    double_cuts: int
    """How many pairs of cuts were played: all, or a sample on a large network."""
    double_cuts_survived: int
    """Those that lose no lightpath."""
    double_cut_losses: int
    """The lightpaths lost, added up over those pairs."""


def end_to_end(lightpath: Lightpath, path: OpticalPath) -> Reroute:
    return Reroute(path, (Detour(lightpath.source, path),))
