"""The steps of a tour, and the captions of those that cut something."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from wdmgui.design.outage import Outage
from wdmgui.design.wording import amount_text, share_text
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.view_state import Filters, Selection, Sketch
from wdmgui.network.failures import Failure
from wdmgui.network.phrases import counted


@dataclass(frozen=True)
class Step:
    """A caption, and the view state to show with it."""

    title: str
    caption: str
    view: str = "physical"
    selection: Selection = field(default_factory=Selection)
    filters: Filters = field(default_factory=Filters)
    sketch: Sketch | None = None
    cuts: tuple[Failure, ...] = ()


def only(*lightpaths: int) -> Selection:
    return Selection(lightpaths=frozenset(lightpaths))


def cut_step(solved: Solved, title: str, *cuts: Failure, opening: str = "", selected: Iterable[int] = ()) -> Step:
    caption = f"{opening} {_outage_caption(solved, solved.player.play(cuts))}".strip()
    return Step(title, caption, selection=only(*selected), cuts=cuts)


def _outage_caption(solved: Solved, outage: Outage) -> str:
    switched, lost, network = len(outage.switched), len(outage.lost), solved.network
    if not switched and not lost:
        return "No primary crosses it, so nothing changes."
    verb = "switches to its backup" if switched == 1 else "switch to their backups"
    moved = f"{counted(switched, 'lightpath')} {verb}"
    if not lost:
        return f"{moved}, and no traffic is lost."
    share = share_text(outage.lost_traffic, network.traffic.total)
    loss = f"{counted(lost, 'lightpath')} {'is' if lost == 1 else 'are'} lost"
    loss += f", and so is {share} of the traffic ({amount_text(network, outage.lost_traffic)})."
    return f"{moved}, but {loss}" if switched else loss
