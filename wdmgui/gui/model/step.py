"""The steps of a tour, and the captions of those that cut something."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from wdmgui.design.outage import Outage
from wdmgui.design.wording import amount_text, share_text
from wdmgui.gui.model.comparison import Choices
from wdmgui.gui.model.scope import affected_lightpaths, only
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import Display, Filters, Selection, WalkthroughOverlay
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
    overlay: WalkthroughOverlay | None = None
    cuts: tuple[Failure, ...] = ()
    display: Display = field(default_factory=Display)
    side_by_side: Choices | None = None


def cut_step(solved: Solved, title: str, *cuts: Failure, opening: str = "", selected: Iterable[int] = ()) -> Step:
    caption = f"{opening} {outage_text(solved, solved.player.play(cuts))}".strip()
    return Step(title, caption, selection=only(*selected), cuts=cuts)


def outage_text(solved: Solved, outage: Outage) -> str:
    lost, switched, unprotected = map(len, affected_lightpaths(solved, outage))
    if not (switched or lost):
        exposed = f"{counted(unprotected, 'lightpath')} {'loses its' if unprotected == 1 else 'lose their'} backup"
        return f"No traffic is lost, but {exposed} until the repair." if unprotected else "No path runs there."
    verb = "switches to its backup" if switched == 1 else "switch to their backups"
    moved, network = f"{counted(switched, 'lightpath')} {verb}", solved.network
    others = f" {unprotected:,} more {'loses only its' if unprotected == 1 else 'lose only their'} backup." * bool(
        unprotected
    )
    if outage.relayed:
        others += f" The node relayed {amount_text(network, outage.relayed_traffic)} for other nodes."
    if not lost:
        return f"{moved}, and no traffic is lost.{others}"
    if outage.lost == outage.ended:
        ended = f"{counted(lost, 'lightpath starts or ends', 'lightpaths start or end')} at the failed node"
        return f"{moved}. " * bool(switched) + f"{ended}, where no backup can help.{others}"
    share = share_text(outage.lost_traffic, network.traffic.total)
    loss = f"{counted(lost, 'lightpath')} {'is' if lost == 1 else 'are'} lost"
    loss += f" ({len(outage.ended):,} with an end at the failed node)" * bool(outage.ended)
    loss += f", and so is {share} of the traffic ({amount_text(network, outage.lost_traffic)}).{others}"
    return f"{moved}, but {loss}" if switched else loss
