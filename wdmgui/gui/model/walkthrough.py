"""The walk-through of a design, with captions made from its data."""

import math
from collections import defaultdict
from collections.abc import Iterator

from wdmgui.design.details import why_sharing_is_safe
from wdmgui.design.model import Flow, Lightpath, OpticalPath
from wdmgui.design.summary import growth_text, proof_text
from wdmgui.design.wording import (
    amount_text,
    arrowed,
    chain_text,
    ends_text,
    fibre_text,
    route_text,
    saving_text,
    share_text,
    single_failure_text,
)
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.step import Step, cut_step, only
from wdmgui.gui.model.view_state import Filters, Selection, Sketch
from wdmgui.network.failures import Failure, single_failures
from wdmgui.network.phrases import counted, listed, quantity
from wdmgui.network.traffic import Pair

_MOST_ARROWS = 12


def walk_through(solved: Solved) -> list[Step]:
    return list(_StepWriter(solved).steps())


class _StepWriter:
    def __init__(self, solved: Solved) -> None:
        self.solved, self.network, self.design, self.use = solved, solved.network, solved.design, solved.use
        self.protection = self.network.settings.protection
        self.failures, self.single_failure = single_failures(self.network), single_failure_text(self.network)

    def steps(self) -> Iterator[Step]:
        from wdmgui.engine.paths.candidates import candidate_routes  # late: the window starts without the engine

        if self.network.traffic:
            yield self._traffic()
        if not self.design.lightpaths:
            return
        example = max(self.design.lightpaths, key=self._interest)
        routes = candidate_routes(self.network, example.source, example.target)
        yield self._lightpaths()
        if routes:
            yield self._routes(example, routes)
        yield self._primary(example, routes)
        yield self._backup(example, routes)
        if example.backup:
            yield self._sharing(example)
        yield self._flows()
        yield from self._cuts(example)

    def _interest(self, lightpath: Lightpath) -> tuple[object, ...]:
        """The best example shares its backup, has two wholly separate paths, and spans the picture in few links."""
        primary, backup = lightpath.primary.links, lightpath.backup.links if lightpath.backup else ()
        shares = any(len(self.use.backups_on[channel]) > 1 for channel in self.use.backup.get(lightpath.id, ()))
        source, target = (self.network.node_by_id[end] for end in (lightpath.source, lightpath.target))
        return (
            bool(backup),
            shares,
            set(primary).isdisjoint(backup),
            (lightpath.source, lightpath.target) in self.network.traffic,
            len(primary) <= len(backup),
            -abs(len(primary) - 2),
            math.dist((source.x, source.y), (target.x, target.y)) / (1 + len(backup)),
        )

    def _traffic(self) -> Step:
        network, traffic = self.network, self.network.traffic
        largest = sorted(traffic, key=lambda pair: -traffic[pair])[:_MOST_ARROWS]
        top = f"{amount_text(network, traffic[largest[0]])} from {largest[0][0]} to {largest[0][1]}"
        if len(traffic) == 1:
            caption = f"There is one demand: {top}."
        else:
            caption = f"{counted(len(traffic), 'demand')} ask for {amount_text(network, traffic.total)} in all"
            equal = len(set(traffic.values())) == 1
            caption += f", {quantity(traffic[largest[0]])} each." if equal else f"; the largest is {top}."
        if len(largest) < len(traffic):
            caption += f" The arrows show {len(largest)} of them, largest first."
        caption += f" One lightpath can carry {amount_text(network, network.settings.lightpath_capacity)}."
        if unserved := len(self.design.unserved):
            caption += f" No links join the ends of {counted(unserved, 'demand')}."
        return Step("The traffic", caption, sketch=Sketch(demands=tuple(largest)))

    def _lightpaths(self) -> Step:
        design, nodes = self.design, len(self.network.nodes)
        return Step(
            "The chosen lightpaths",
            f"The design lights {len(design.lightpaths):,} of the {nodes * (nodes - 1):,} possible lightpaths. "
            f"The highest load, as a fraction of capacity, is the congestion: {quantity(design.congestion)} "
            f"({proof_text(design)}; {growth_text(design)}).",
            view="logical",
        )

    def _routes(self, example: Lightpath, routes: list[tuple[str, ...]]) -> Step:
        if len(routes) == 1:
            found = f"one candidate route: {route_text(self.network, example.source, routes[0])}."
        else:
            lengths = [len(route) for route in routes]
            alike = len(set(lengths)) == 1
            sizes = f"{counted(lengths[0], 'link')} each" if alike else f"{listed(list(map(str, lengths)))} links"
            found = f"{len(routes)} candidate routes, of {sizes}."
            crossings = [link for route in routes for link in route]
            common = [link for link in dict.fromkeys(crossings) if crossings.count(link) > 1]
            found += f" They meet on {listed(common)}." if common else " No two of them have a link in common."
        caption = f"Take the lightpath from {example.source} to {example.target}. It has {found}"
        return Step("Candidate routes", caption, sketch=Sketch(source=example.source, routes=tuple(routes)))

    def _path_text(self, example: Lightpath, path: OpticalPath, routes: list[tuple[str, ...]]) -> str:
        number = f"route {routes.index(path.links) + 1}" if path.links in routes else "a further route"
        return f"{number}, {route_text(self.network, example.source, path.links)}, on λ{path.wavelength}"

    def _primary(self, example: Lightpath, routes: list[tuple[str, ...]]) -> Step:
        k = example.primary.wavelength
        caption = f"The primary takes {self._path_text(example, example.primary, routes)}. "
        caption += "It keeps that wavelength from end to end, and no other lightpath may use its channels."
        if others := sum(p.primary.wavelength == k for p in self.design.lightpaths) - 1:
            caption += f" On other fibres, λ{k} is reused by {counted(others, 'more primary', 'more primaries')}."
        return Step("Primary and wavelength", caption, selection=only(example.id), filters=Filters(backups=False))

    def _backup(self, example: Lightpath, routes: list[tuple[str, ...]]) -> Step:
        if not example.backup:
            caption = (
                "Protection is off, so no lightpath has a backup, and no channel is held spare."
                if self.protection == "none"
                else "There is no other way to go: every link on this route is a bridge, so a backup could not help."
            )
            return Step("No backup", caption, selection=only(example.id))
        caption = f"The backup, dashed, takes {self._path_text(example, example.backup, routes)}. "
        if fatal := [str(failure) for failure in self.failures if example.id in self._lost(failure)]:
            caption += f"Both paths depend on {listed(fatal)}, as there is no way round. No other failure takes both."
        else:
            caption += f"It stays dark until the primary fails, and no {self.single_failure} takes both."
        return Step("The backup", caption, selection=only(example.id))

    def _sharing(self, example: Lightpath) -> Step:
        use = self.use
        channels = f"{counted(use.working_channels, 'working channel')} and {use.spare_channels:,} spare"
        if self.protection == "dedicated":
            caption = f"Protection is dedicated: each backup has channels of its own. The design takes {channels}."
            return Step("No sharing", caption, filters=Filters(primaries=False))
        sharers = use.sharers(example.id)
        if not sharers:
            caption = f"Backups may share a channel if no {self.single_failure} takes both of their primaries. "
            return Step(
                "No sharing", f"{caption}Here none do: the design takes {channels}.", selection=only(example.id)
            )
        ours = set(use.backup[example.id])
        other = max(
            sharers, key=lambda i: (len(ours.intersection(use.backup[i])), -len(use.backup[i] + use.primary[i]))
        )
        common = [channel for channel in use.backup[other] if channel in ours]
        return Step(
            "Sharing",
            f"The backup of {ends_text(self.design.lightpath_by_id[other])} reserves λ{common[0][1]} too, on "
            f"{'fibre' if len(common) == 1 else 'fibres'} "
            f"{listed([fibre_text(self.network, fibre) for fibre, _ in common], most=3)}. That is safe, because "
            f"{why_sharing_is_safe(use, example.id, other)}: no {self.single_failure} calls on both backups. "
            f"In all, {saving_text(use.channels_saved)}.",
            selection=only(example.id, other),
        )

    def _flows(self) -> Step:
        flows_of: dict[Pair, list[Flow]] = defaultdict(list)
        for flow in self.design.flows:
            flows_of[flow.source, flow.target].append(flow)

        def interest(pair: Pair) -> tuple[object, ...]:
            hops = max(len(flow.lightpaths) for flow in flows_of[pair])
            return hops > 1, -abs(len(flows_of[pair]) - 2), -hops, self.network.traffic[pair]

        pair = max(flows_of, key=interest)
        flows, amount = sorted(flows_of[pair], key=lambda flow: -flow.amount), self.network.traffic[pair]
        caption = f"The demand {arrowed(pair)} of {amount_text(self.network, amount)} "
        if len(flows) > 1:
            parts = [f"{share_text(flow.amount, amount)} goes {chain_text(self.design, flow)}" for flow in flows]
            caption += f"is split to even out the loads: {listed(parts, most=3)}."
        elif len(flows[0].lightpaths) > 1:
            caption += f"rides {len(flows[0].lightpaths)} lightpaths in turn: {chain_text(self.design, flows[0])}."
        else:
            caption += "rides one lightpath all the way" + (", as every demand does." if len(flows_of) > 1 else ".")
        if any(len(flow.lightpaths) > 1 for flow in flows):
            caption += " Between lightpaths, a node receives the traffic and sends it on."
        return Step("The flows", caption, view="logical", selection=Selection(demand=pair))

    def _cuts(self, example: Lightpath) -> Iterator[Step]:
        hitting = [failure for failure in self.failures if example.id in self.use.primaries_hit(failure.fibres)]
        # A cut that the example survives, and of those a duct, which is the harder case.
        first = max(hitting, key=lambda cut: (example.id not in self._lost(cut), cut.kind == "risk group"))
        survives = example.id not in self._lost(first)
        fate = "goes dark, and its backup lights up" if survives else "goes dark, with no backup to take over"
        opening = f"Cut {first}. The primary of {ends_text(example)} {fate}. In all,"
        yield cut_step(self.solved, "A cut", first, opening=opening, selected=[example.id])
        if not survives:
            return
        second = next(failure for failure in self.failures if example.id in self.use.backups_hit(failure.fibres))
        opening = f"Cut {second} as well, and the backup goes too: protection covers one failure at a time. Now"
        yield cut_step(self.solved, "A second cut", first, second, opening=opening, selected=[example.id])
        bridge = next((failure for failure in self.failures if self._lost(failure)), None)
        if bridge:
            opening = f"Repair those, and cut {bridge} alone. There is no way round it, so no design could help:"
            yield cut_step(self.solved, "What cannot be protected", bridge, opening=opening)

    def _lost(self, failure: Failure) -> set[int]:
        """The lightpaths that `failure` leaves with no path."""
        hit, dead = self.use.primaries_hit(failure.fibres), self.use.backups_hit(failure.fibres)
        return {i for i in hit if i in dead or i not in self.use.backup}
