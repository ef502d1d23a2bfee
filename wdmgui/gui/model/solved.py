"""A design as the window holds it: the run that made it, and the indexes that views read."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, TypeVar

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.text.summary import summary
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.network.model import Network

_Key = TypeVar("_Key", bound=Hashable)
_Derived = TypeVar("_Derived")
_DERIVED_KEPT = 8


@dataclass(frozen=True, eq=False)
class Run:
    """A verified design, and the network that it was made for."""

    number: int
    network: Network
    design: Design
    seconds: float | None = None
    """None for a design that came with the file, or was made by hand."""
    from_edit: bool = False
    """It came with an edit or from the pins, and not from a solve or a file."""


class Solved:
    """The current design with its indexes, each built on first use. Its network may have older node positions."""

    def __init__(self, network: Network, design: Design) -> None:
        self.network = network
        self.design = design
        self.derived: dict[Hashable, Any] = {}
        self.as_pins: UnsolvedPins | None = None

    @cached_property
    def use(self) -> ChannelUse:
        return ChannelUse(self.network, self.design)

    @cached_property
    def player(self) -> OutagePlayer:
        return OutagePlayer(self.use)

    @cached_property
    def summary(self) -> dict[str, str]:
        return summary(self.use)

    def restate(self, design: Design, lines: dict[str, str] | None) -> None:
        """Take `design`, which has the same lightpaths and flows, for its bounds. `lines` is its summary, if known."""
        self.design = self.use.design = design
        vars(self).pop("summary", None)
        if lines:
            self.summary = lines


def cached_on_design(derive: Callable[[Solved, _Key], _Derived]) -> Callable[[Solved, _Key], _Derived]:
    """Cache the results of `derive` on the design itself, so that they are freed with it."""

    @wraps(derive)
    def cached(solved: Solved, key: _Key) -> _Derived:
        if (derive, key) not in solved.derived:
            if len(solved.derived) >= _DERIVED_KEPT:
                solved.derived.clear()
            solved.derived[derive, key] = derive(solved, key)
        return solved.derived[derive, key]

    return cached


RUNS_ARE_NOT_SAVED = "The file keeps only the present design. To keep the other runs and the sweeps, export the report."
