"""The steps of a tour, and the captions of those that cut something."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from wdmgui.design.text.outage_text import outage_text
from wdmgui.gui.model.comparison import Choices
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.selection import Display, Filters, Selection, WalkthroughOverlay
from wdmgui.gui.model.solved import Solved
from wdmgui.network.failures import Failure


@dataclass(frozen=True)
class Step:
    """A caption, and the view state to show with it."""

    title: str
    caption: str
    view: str = "physical"
    selection: Selection = field(default_factory=Selection)
    filters: Filters = field(default_factory=Filters)
    overlay: WalkthroughOverlay | None = None
    cuts: tuple[Failure, ...] = ()
    display: Display = field(default_factory=Display)
    side_by_side: Choices | None = None
    opened_node: str = ""


def cut_step(solved: Solved, title: str, *cuts: Failure, opening: str = "", selected: Iterable[int] = ()) -> Step:
    caption = f"{opening} {outage_text(solved.player.play(cuts))}".strip()
    return Step(title, caption, selection=only(*selected), cuts=cuts)
