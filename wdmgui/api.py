"""What the commands do, as functions for scripts and notebooks. Qt is loaded only when a picture is drawn."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Project
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.verifier import verify
from wdmgui.downtime.enumeration import availability_of
from wdmgui.downtime.result import Availability
from wdmgui.formats.exports.atomic import write_atomically
from wdmgui.formats.exports.catalogue import Export, Painter, Request, default_among, exports_for, named_after
from wdmgui.network import checks
from wdmgui.network.checks import InputError, located
from wdmgui.network.failures import Failure, link_failure, node_failure, risk_group_failures
from wdmgui.network.model import Network
from wdmgui.network.traffic import Pair
from wdmgui.schemes.compare import compare_schemes, scheme_downtime
from wdmgui.schemes.figures import SchemeFigures, scheme_figures


@dataclass(frozen=True)
class Cut:
    """What some failures do to a design."""

    switched: frozenset[int]
    """The ids of the lightpaths that run on their backups."""
    lost: frozenset[int]
    lost_demands: Mapping[Pair, float]
    """The amount of each demand that no longer arrives."""


@dataclass(frozen=True)
class Picture:
    """A drawing, which Jupyter shows by itself."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def cut(network: Network, design: Design, *names: str) -> Cut:
    """Let the links, risk groups or nodes with these names fail, one after another."""
    _check(network, design)
    outage = OutagePlayer(ChannelUse(network, design)).play([_failure(network, name) for name in names])
    return Cut(outage.switched, outage.lost, outage.lost_demands)


def compare(
    network: Network, design: Design, *, within_wavelengths: bool = False, availability: bool = False
) -> dict[str, SchemeFigures]:
    """What each scheme needs for the design's lightpaths, and what it gives, by the scheme's name."""
    _check(network, design)
    figures = {}
    for result in compare_schemes(network, design, within_wavelengths=within_wavelengths):
        downtime = scheme_downtime(result, network.assumptions) if availability else None
        figures[result.name] = scheme_figures(result, network.assumptions, downtime)
    return figures


def availability(network: Network, design: Design) -> Availability:
    """How long the traffic, each lightpath and each demand is down in a year, under the network's assumptions."""
    _check(network, design)
    return availability_of(OutagePlayer(ChannelUse(network, design)), network.assumptions)


def export(
    path: str | os.PathLike[str],
    network: Network,
    design: Design | None = None,
    *,
    view: str | None = None,
    table: str | None = None,
    model: str | None = None,
    node: str = "",
    bare: bool = False,
) -> None:
    """Write a picture, a report, a table, a topology or a model, as the command `export` does."""
    if design is not None:
        verify(network, design)
    project = Project(network, design)
    chosen = chosen_export(path, project, {"view": view, "table": table, "model": model})
    write_atomically(path, exported(chosen, project, path, node=node, bare=bare))


def draw(network: Network, design: Design | None = None, *, view: str = "physical", node: str = "") -> Picture:
    """One of the window's views. With the view "node", `node` says which."""
    if design is not None:
        verify(network, design)
    project = Project(network, design)
    chosen = default_among(exports_for("svg", {"view": view}), project)
    _check_node_is_drawn(chosen, node)
    write = chosen.prepare(Request(project, "svg", node=node), _painter)
    return Picture(write().decode())


def chosen_export(path: str | os.PathLike[str], project: Project, options: Mapping[str, str | None]) -> Export:
    with located(os.fspath(path)):
        candidates = exports_for(_ending(path), {option: name for option, name in options.items() if name})
    return default_among(candidates, project)


def exported(
    chosen: Export,
    project: Project,
    path: str | os.PathLike[str],
    source: str | None = None,
    *,
    node: str = "",
    bare: bool = False,
) -> bytes:
    """The content for the file at `path`. A report that has no title takes it from `source`, or else from `path`."""
    _check_node_is_drawn(chosen, node)
    if chosen.name == "report":
        project = named_after(project, source or path)
    write = chosen.prepare(Request(project, _ending(path), node=node, bare=bare), _painter)
    return write()


def _check_node_is_drawn(chosen: Export, node: str) -> None:
    if node and chosen.name != "node":
        raise InputError("a node can be named only for the view “node”")


def _ending(path: str | os.PathLike[str]) -> str:
    return Path(path).suffix[1:].lower()


def _painter() -> Painter:
    try:
        from wdmgui.gui.scenes.pictures import PAINTER
    except ImportError as error:
        raise InputError(f"pictures need Qt, which cannot be loaded: {error}") from None
    return PAINTER


def _check(network: Network, design: Design | None) -> None:
    if design is None:
        raise InputError("there is no design; solve the network first")
    verify(network, design)


def _failure(network: Network, name: str) -> Failure:
    groups = {group.name: group for group in risk_group_failures(network)}
    if name in network.link_by_id:
        return link_failure(network.link_by_id[name])
    if name in groups:
        return groups[name]
    if name in network.node_by_id:
        return node_failure(network, name)
    hint = checks.did_you_mean(name, [*network.link_by_id, *groups, *network.node_by_id])
    raise InputError(f"there is no link, risk group or node {checks.shown(name)}{hint}")
