"""Which lightpaths a selection or a cut is about, and the name of a selection in words."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from wdmgui.by_hand.side_effects import SideEffects
from wdmgui.design.channels import Channel
from wdmgui.design.model import Design
from wdmgui.design.outage import Outage
from wdmgui.design.pin_matching import match_pins, pin_of
from wdmgui.design.text.details import fullest_lightpaths
from wdmgui.design.violations import Violation
from wdmgui.design.wording import arrowed
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Filters, Selection, ViewAction
from wdmgui.gui.model.solved import Solved, cached_on_design
from wdmgui.gui.model.unsolved_pins import UnsolvedPins
from wdmgui.network.phrases import listed
from wdmgui.network.traffic import Pair

_Item = TypeVar("_Item")


class Affected(NamedTuple):
    """The lightpaths that cuts affect, worst first."""

    lost: list[int]
    switched: list[int]
    unprotected: list[int]
    """Those that lost only their backup."""

    @property
    def all(self) -> list[int]:
        return [*self.lost, *self.switched, *self.unprotected]

    @property
    def worst_hit(self) -> list[int]:
        """Those whose primaries are dark; where there are none, those that lost their backup."""
        return [*self.lost, *self.switched] or self.unprotected


def affected_lightpaths(solved: Solved, outage: Outage, filters: Filters | None = None) -> Affected:
    """What the canvas lists for a cut, the steppers go through, and the table narrows to."""
    by_id = solved.design.lightpath_by_id

    def shown(ids: frozenset[int]) -> list[int]:
        return [i for i in sorted(ids) if not filters or filters.shows(by_id[i])]

    return Affected(shown(outage.lost), shown(outage.switched), shown(outage.exposed))


def cut_scope(solved: Solved, outage: Outage | None) -> Selection:
    """What a table narrows to while there are cuts and nothing else is asked."""
    return only(*affected_lightpaths(solved, outage).all) if outage else Selection()


def steppable_lightpaths(solved: Solved, outage: Outage | None, filters: Filters) -> list[int]:
    """The lightpaths that Next and Previous go through: those that the cuts affect, or else all on show."""
    affected = affected_lightpaths(solved, outage, filters).all if outage else []
    return affected or [p.id for p in solved.design.lightpaths if filters.shows(p)]


def stepped(ids: list[int], selection: Selection, step: int) -> Selection:
    return only(next_among(ids, selection.lightpaths, step)) if ids else selection


def next_among(items: Sequence[_Item], selected: Container[_Item], step: int) -> _Item:
    """The item `step` places on from the selected one, going round. With none selected, the first or the last."""
    for index, item in enumerate(items):
        if item in selected:
            return items[(index + step) % len(items)]
    return items[0] if step > 0 else items[-1]


def only(*lightpaths: int) -> Selection:
    return Selection(lightpaths=frozenset(lightpaths))


def channel_selection(solved: Solved, channel: Channel) -> Selection:
    """A channel with its primary, or with the backups that reserve it."""
    users = solved.use.primaries_on.get(channel) or solved.use.backups_on.get(channel, [])
    return Selection(lightpaths=frozenset(users), channel=channel)


def pair_selection(design: Design, pair: Pair) -> Selection:
    """The lightpaths from one node to another; with none, the demand, which shows the chain that carries it."""
    direct = [p.id for p in design.lightpaths if (p.source, p.target) == pair]
    return only(*direct) if direct else Selection(demand=pair)


def demand_lightpaths(design: Design, demand: Pair) -> list[int]:
    """The lightpaths that carry a demand, chain by chain and hop by hop."""
    flows = [flow for flow in design.flows if (flow.source, flow.target) == demand]
    return list(dict.fromkeys(i for flow in flows for i in flow.lightpaths))


def bottleneck_lightpaths(design: Design) -> list[int]:
    """The lightpaths that enter or leave the bottleneck's nodes; without such nodes, the most loaded."""
    witness = design.bottleneck
    if not witness or not (witness.sources or witness.targets):
        return sorted(fullest_lightpaths(design))
    sources = set(witness.sources)
    targets = set(witness.targets)
    if witness.kind == "demand":
        return [p.id for p in design.lightpaths if p.source in sources and p.target in targets]
    ids = []
    for lightpath in design.lightpaths:
        leaves = lightpath.source in sources and lightpath.target not in sources
        enters = lightpath.target in targets and lightpath.source not in targets
        if leaves or enters:
            ids.append(lightpath.id)
    return ids


def related_lightpaths(solved: Solved, selection: Selection) -> frozenset[int]:
    design = solved.design
    ids = set(selection.lightpaths)
    if selection.nodes:
        ids.update(p.id for p in design.lightpaths if p.source in selection.nodes or p.target in selection.nodes)
    if selection.links:
        fibres = [f for link in solved.network.links if link.id in selection.links for f in link.fibres]
        ids |= solved.use.primaries_hit(fibres) | solved.use.backups_hit(fibres)
    if selection.demand:
        ids.update(demand_lightpaths(design, selection.demand))
    if selection.bottleneck:
        ids.update(bottleneck_lightpaths(design))
    return frozenset(ids)


@cached_on_design
def _wavelengths_in_use(solved: Solved, _: None) -> list[int]:
    return sorted({k for _, k in (*solved.use.primaries_on, *solved.use.backups_on)})


def wavelengths_in_use(solved: Solved) -> list[int]:
    return _wavelengths_in_use(solved, None)


@cached_on_design
def _pinned_lightpaths(solved: Solved, _: None) -> frozenset[int]:
    return frozenset(match_pins(solved.network.pinned, solved.design.lightpaths))


def pinned_lightpaths(solved: Solved) -> frozenset[int]:
    return _pinned_lightpaths(solved, None) if solved.network.pinned else frozenset()


def as_pins(solved: Solved) -> UnsolvedPins:
    """The design's lightpaths as pins, under their own ids."""
    if not solved.as_pins:
        pins = tuple(map(pin_of, solved.design.lightpaths))
        solved.as_pins = UnsolvedPins(replace(solved.network, pinned=pins), list(solved.design.lightpath_by_id))
    return solved.as_pins


def lightpaths_of(document: Document) -> UnsolvedPins | None:
    """The lightpaths on show, whether or not they make a design."""
    return as_pins(document.solved) if document.solved else document.unsolved_pins


def moved_lightpaths(lightpaths: UnsolvedPins | None, side_effects: SideEffects) -> Selection:
    if not lightpaths:
        return Selection()
    moved = {new for _, new in side_effects.moved}
    return only(*(i for i, pin in lightpaths.pins.items() if pin in moved))


def showing(violation: Violation, text: str = "Show me") -> ViewAction:
    """Pick out the lightpaths that break a rule, and play the cut that exposes it."""
    selection = Selection(lightpaths=frozenset(violation.lightpaths), violation=violation)
    return ViewAction(text, selection, (violation.failure,) if violation.failure else ())


def showing_alone(solved: Solved, filters: Filters, k: int) -> Filters:
    return replace(filters, hidden_wavelengths=frozenset(wavelengths_in_use(solved)) - {k})


def selection_text(selection: Selection) -> str:
    """Such as "link A-B" or "nodes A and B"."""
    lightpaths = [str(i) for i in sorted(selection.lightpaths)]
    groups = (("node", sorted(selection.nodes)), ("link", sorted(selection.links)), ("lightpath", lightpaths))
    parts = []
    for noun, names in groups:
        if len(names) == 1:
            parts.append(f"{noun} {names[0]}")
        elif names:
            parts.append(f"{noun}s {listed(names, most=3)}")
    if selection.demand:
        parts.append(f"demand {arrowed(selection.demand)}")
    if selection.bottleneck:
        parts.append("the bottleneck")
    return listed(parts)
