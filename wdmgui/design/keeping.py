"""Keeping a design after an edit that changes the question: it must still verify, and its claims must still hold."""

from collections import Counter
from dataclasses import replace
from itertools import product

from wdmgui.design.channels import channels_taken
from wdmgui.design.model import ANY_ROUTES, Design, OpticalPath
from wdmgui.design.verifier import InvalidDesignError, verify
from wdmgui.network.model import TRANSCEIVER_KINDS, Network, degree_limit, transceiver_limit
from wdmgui.network.objectives import CHANNELS, LIGHTPATHS
from wdmgui.network.settings import Settings, objective_of

_FREE = ("routes", "route_method", "route_metric")
"""Settings that only choose the candidate routes."""
_STRICTER = {"protection": ("shared", "dedicated"), "failures": ("link", "node")}


def kept(design: Design, solved: Network, edited: Network) -> Design | None:
    """`design`, made for `solved`, as a verified design for `edited`; or None. Nodes and links are matched by name.

    Its bounds survive only a tightening. Its wavelengths are renumbered if that is all it takes.
    """
    if solved.traffic != edited.traffic:
        return None
    old, new = solved.settings, edited.settings
    reason = design.bottleneck
    if not is_tightening(solved, edited, any_routes=design.bound_scope == ANY_ROUTES):
        congestion = design.congestion * old.lightpath_capacity / new.lightpath_capacity
        design = replace(unproved(design), congestion=congestion)
        design = with_objective_of(edited, design)
    elif reason and (design.status != "optimal" or reason.channels or reason.transceivers):
        design = replace(design, bottleneck=None)  # its numbers may count resources that are gone
    used = used_wavelengths(design)
    if used and used[-1] > new.wavelengths:
        design = _renumbered(design, {k: place for place, k in enumerate(used, 1)})
    try:
        verify(edited, design)
    except InvalidDesignError:
        return None
    return design


def unproved(design: Design) -> Design:
    """`design` without its bounds."""
    design = replace(design.with_bound(0), lower_bound=0.0, bound_scope=ANY_ROUTES)
    return replace(design, status="feasible", bottleneck=None, proved_by="")


def with_objective_of(network: Network, design: Design) -> Design:
    """`design` as an answer to the network's objective. Where that is a count, its bound is 0."""
    objective = objective_of(network.settings)
    design = replace(design, lightpath_bound=None, channel_bound=None, channels=None)
    if objective == LIGHTPATHS:
        return replace(design, lightpath_bound=0)
    if objective != CHANNELS:
        return design
    links = {link for lightpath in design.lightpaths for path in lightpath.paths.values() for link in path.links}
    if not links <= network.link_by_id.keys():
        return replace(design, channel_bound=0)  # nothing can be counted, and the verifier will name the link
    return replace(design, channel_bound=0, channels=channels_taken(network, design))


def used_wavelengths(design: Design) -> list[int]:
    return sorted({k for p in design.lightpaths for path in p.paths.values() for k in path.link_wavelengths})


def _is_tighter(name: str, old: Settings, new: Settings) -> bool:
    """Whether the change of one setting allows no design that was not allowed before."""
    before = getattr(old, name)
    after = getattr(new, name)
    if name in _FREE or name in ("transceivers", "max_degree"):  # those two are compared node by node
        return True
    if name in _STRICTER:
        return (before, after) == _STRICTER[name]
    if name in ("wavelengths", "reach_km", "parallel"):
        return _at_most(after, before)
    if name == "max_load":
        return new.max_load <= old.max_load or not objective_of(new).is_count
    if name == "min_load":
        return new.min_load >= old.min_load
    return (name, after) in (("multi_hop", False), ("pinned_only", True))


def is_tightening(solved: Network, edited: Network, *, any_routes: bool) -> bool:
    """Whether every design for `edited` is one for `solved` too, under the same objective. False where in doubt.

    Unless the bound is for `any_routes`, the candidate routes must be the same too.
    """
    old, new = solved.settings, edited.settings
    changed = {name for name, value in vars(new).items() if getattr(old, name) != value}
    if not any_routes and not changed.isdisjoint((*_FREE, "reach_km", "failures", "protection")):
        return False
    return (
        all(_is_tighter(name, old, new) for name in changed)
        and (solved.node_by_id.keys(), solved.links) == (edited.node_by_id.keys(), edited.links)
        and set(solved.forbidden) <= set(edited.forbidden)
        and Counter(solved.pinned) == Counter(edited.pinned)  # a new pin is exempt from rule 8, so it also loosens
        and all(_node_is_no_freer(solved, edited, node) for node in edited.node_by_id)
    )


def _node_is_no_freer(solved: Network, edited: Network, node: str) -> bool:
    if edited.node_by_id[node].converter and not solved.node_by_id[node].converter:
        return False
    if not _at_most(degree_limit(edited, node), degree_limit(solved, node)):
        return False
    for kind, k in product(TRANSCEIVER_KINDS, range(1, edited.settings.wavelengths + 1)):
        if not _at_most(transceiver_limit(edited, node, kind, k), transceiver_limit(solved, node, kind, k)):
            return False
    return True


def _at_most(limit: float | None, other: float | None) -> bool:
    return other is None or (limit is not None and limit <= other)


def _renumbered(design: Design, numbers: dict[int, int]) -> Design:
    def moved(path: OpticalPath) -> OpticalPath:
        return OpticalPath.over(path.links, [numbers[k] for k in path.link_wavelengths])

    lightpaths = (replace(p, primary=moved(p.primary), backup=p.backup and moved(p.backup)) for p in design.lightpaths)
    return replace(design, lightpaths=tuple(lightpaths))
