"""The walk-through of a design, with captions made from its data."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from wdmgui.design.cross_connects import along_path, node_kind_text
from wdmgui.design.model import ANY_ROUTES, Flow, Lightpath, OpticalPath
from wdmgui.design.text.details import why_sharing_is_safe
from wdmgui.design.text.outage_text import clash_text, fate_of
from wdmgui.design.text.summary import growth_text
from wdmgui.design.wording import (
    amount_text,
    arrowed,
    chain_text,
    ends_text,
    fibre_text,
    nodes_along,
    route_text,
    sentence,
    share_text,
    single_failure_text,
    value_text,
)
from wdmgui.gui.model.clash import clash_among
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.selection import Display, Filters, Selection, WalkthroughOverlay
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.step import Step, cut_step
from wdmgui.network.failures import Failure, single_failures
from wdmgui.network.phrases import counted, listed, percent, quantity
from wdmgui.network.traffic import Pair
from wdmgui.schemes.catalogue import DEDICATED_PATH, SHARED_LINK, SHARED_PATH
from wdmgui.schemes.compare import cuts_among

_MOST_ARROWS = 12
_MOST_EXAMPLES = 8


def walk_through(solved: Solved) -> list[Step]:
    return list(_StepWriter(solved).steps())


class _StepWriter:
    def __init__(self, solved: Solved) -> None:
        self.solved = solved
        self.network = solved.network
        self.design = solved.design
        self.use = solved.use
        self.protection = self.network.settings.protection
        self.failures = single_failures(self.network)
        self.single_failure = single_failure_text(self.network)

    def steps(self) -> Iterator[Step]:
        from wdmgui.engine.paths.candidates import candidate_routes  # late: the window starts without the engine

        if self.network.traffic:
            yield self._traffic()
        if not self.design.lightpaths:
            return
        example = self._example()
        routes = candidate_routes(self.network, example.source, example.target)
        yield self._lightpaths()
        if routes:
            yield self._routes(example, routes)
        yield self._primary(example, routes)
        yield self._inside_a_node(example)
        yield self._backup(example, routes)
        if example.backup:
            yield self._sharing(example)
        if self.design.flows:
            yield self._flows()
        yield from self._cuts(example)
        yield from self._node_cut()
        yield from self._schemes(example)

    def _example(self) -> Lightpath:
        """The lightpath to follow. Among the most interesting, one with a rival is best: it can show a clash."""
        ranked = sorted(self.design.lightpaths, key=self._interest, reverse=True)
        for lightpath in ranked[:_MOST_EXAMPLES]:
            if self._rival(lightpath):
                return lightpath
        return ranked[0]

    def _rival(self, example: Lightpath) -> tuple[int, tuple[Failure, Failure]] | None:
        """A lightpath whose backup shares a channel with the example's, and the cuts that make them contend for it."""
        for other in self._closest_sharers(example)[:_MOST_EXAMPLES]:
            if clash := clash_among(self.solved, (example.id, other)):
                _, cuts = clash
                return other, cuts
        return None

    def _closest_sharers(self, example: Lightpath) -> list[int]:
        use = self.use
        return sorted(use.sharers(example.id), key=lambda i: len(use.backup[i] + use.primary[i]))

    def _interest(self, lightpath: Lightpath) -> tuple[object, ...]:
        """The best example shares its backup, has two wholly separate paths, and spans the picture in few links."""
        primary = lightpath.primary.links
        backup = lightpath.backup.links if lightpath.backup else ()
        shares = any(len(self.use.backups_on[channel]) > 1 for channel in self.use.backup.get(lightpath.id, ()))
        source, target = (self.network.node_by_id[end] for end in (lightpath.source, lightpath.target))
        return (
            bool(backup),
            any(path.wavelengths for path in lightpath.paths.values()),
            shares,
            set(primary).isdisjoint(backup),
            (lightpath.source, lightpath.target) in self.network.traffic,
            len(primary) <= len(backup),
            -abs(len(primary) - 2),
            math.dist((source.x, source.y), (target.x, target.y)) / (1 + len(backup)),
        )

    def _traffic(self) -> Step:
        network = self.network
        traffic = network.traffic
        largest = sorted(traffic, key=lambda pair: -traffic[pair])[:_MOST_ARROWS]
        source, target = largest[0]
        top = f"{amount_text(network, traffic[source, target])} from {source} to {target}"
        if len(traffic) == 1:
            caption = f"There is one demand: {top}."
        else:
            caption = f"{counted(len(traffic), 'demand')} ask for {amount_text(network, traffic.total)} in all"
            equal = len(set(traffic.values())) == 1
            caption += f", {quantity(traffic[source, target])} each." if equal else f"; the largest is {top}."
        if len(largest) < len(traffic):
            caption += f" The arrows show {len(largest)} of them, largest first."
        caption += f" One lightpath can carry {amount_text(network, network.settings.lightpath_capacity)}."
        if unserved := len(self.design.unserved):
            caption += f" No links join the ends of {counted(unserved, 'demand')}."
        return Step("The traffic", caption, overlay=WalkthroughOverlay(demands=tuple(largest)))

    def _lightpaths(self) -> Step:
        design = self.design
        nodes = len(self.network.nodes)
        pairs = len({(lightpath.source, lightpath.target) for lightpath in design.lightpaths})
        sentences = [
            f"The design lights {counted(len(design.lightpaths), 'lightpath')}, "
            f"between {pairs:,} of the {nodes * (nodes - 1):,} pairs of nodes."
        ]
        if design.objective.is_count:
            sentences.append(
                f"The aim is the {design.objective.aim} that carry the traffic, with no lightpath over "
                f"{percent(self.network.settings.max_load)} full. This design has {value_text(design)}."
            )
        else:
            sentences.append(
                f"The highest load, as a fraction of capacity, is the congestion: {quantity(design.congestion)}, "
                f"so {growth_text(design)}."
            )
        return Step("The chosen lightpaths", " ".join([*sentences, self._proof()]), view="logical")

    def _proof(self) -> str:
        design = self.design
        if design.status == "optimal":
            proof = "no design does better"
        else:
            proof = f"no design can get below {design.objective.figure(design.bound)}"
        if design.bound_scope != ANY_ROUTES:
            return f"On the candidate routes, {proof}."
        return sentence(proof)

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
        return Step(
            "Candidate routes", caption, overlay=WalkthroughOverlay(source=example.source, routes=tuple(routes))
        )

    def _path_text(self, example: Lightpath, path: OpticalPath, routes: list[tuple[str, ...]]) -> str:
        number = f"route {routes.index(path.links) + 1}" if path.links in routes else "a further route"
        inner_nodes = nodes_along(self.network, example.source, path.links)[1:-1]
        changes = ""
        for node, (before, after) in zip(inner_nodes, pairwise(path.link_wavelengths), strict=False):
            if before != after:
                changes += f", converted to λ{after} at {node}"
        return f"{number}, {route_text(self.network, example.source, path.links)}, on λ{path.wavelength}{changes}"

    def _primary(self, example: Lightpath, routes: list[tuple[str, ...]]) -> Step:
        k = example.primary.wavelength
        caption = f"The primary takes {self._path_text(example, example.primary, routes)}. "
        rule = (
            "Only a converter can change its wavelength"
            if example.primary.wavelengths
            else "It keeps that wavelength from end to end"
        )
        caption += f"{rule}, and no other lightpath may use its channels."
        others = sum(k in p.primary.link_wavelengths for p in self.design.lightpaths) - 1
        if others:
            caption += f" On other fibres, λ{k} is reused by {counted(others, 'more primary', 'more primaries')}."
        return Step("Primary and wavelength", caption, selection=only(example.id), filters=Filters(backups=False))

    def _inside_a_node(self, example: Lightpath) -> Step:
        """The first node that the primary passes through, or else its source."""
        steps = along_path(self.use, example.id, "primary")
        connect = next((step for step in steps if step.kind == "through"), steps[0])
        k = connect.wavelengths[0]
        if connect.kind == "add":
            what = f"The switch for λ{k} adds {ends_text(example)}: it joins a transmitter to an outgoing fibre."
        elif len(connect.wavelengths) > 1:
            other = connect.wavelengths[1]
            what = f"A converter leads {ends_text(example)} from the switch for λ{k} to that for λ{other}."
        else:
            what = f"The switch for λ{k} passes {ends_text(example)} through as light, so it needs no transceiver here."
        caption = (
            f"{connect.node} is {node_kind_text(self.network, connect.node)}. It splits each incoming fibre into its "
            f"wavelengths, and has a switch for each. {what}"
        )
        return Step("Inside a node", caption, selection=only(example.id), opened_node=connect.node)

    def _backup(self, example: Lightpath, routes: list[tuple[str, ...]]) -> Step:
        if not example.backup:
            caption = (
                "Protection is off, so no lightpath has a backup, and no channel is held spare."
                if self.protection == "none"
                else "There is no other way to go: every link on this route is a bridge, so a backup could not help."
            )
            return Step("No backup", caption, selection=only(example.id))
        caption = f"The backup, dashed, takes {self._path_text(example, example.backup, routes)}. "
        fatal = [str(failure) for failure in self._away_from_ends(example) if example.id in self._lost(failure)]
        if fatal:
            caption += f"Both paths depend on {listed(fatal)}, as there is no way round. No other failure takes both."
        else:
            caption += f"It stays dark until the primary fails, and no {self.single_failure} takes both"
            caption += ", short of one of its own two ends." if self.network.settings.failures == "node" else "."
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
        rival = self._rival(example)
        if rival:
            other, _ = rival
        else:
            other = self._closest_sharers(example)[0]
        common = [channel for channel in use.backup[other] if channel in ours]
        fibres = listed([fibre_text(self.network, fibre) for fibre, _ in common], most=3)
        _, k = common[0]
        caption = (
            f"The backup of {ends_text(self.design.lightpath_by_id[other])} reserves λ{k} too, on {fibres}. "
            f"That is safe, because {why_sharing_is_safe(use, example.id, other)}: "
            f"no {self.single_failure} needs both backups."
        )
        return Step(
            "Sharing", caption, selection=Selection(lightpaths=frozenset({example.id, other}), channel=common[0])
        )

    def _flows(self) -> Step:
        flows_of: dict[Pair, list[Flow]] = defaultdict(list)
        for flow in self.design.flows:
            flows_of[flow.source, flow.target].append(flow)

        def interest(pair: Pair) -> tuple[object, ...]:
            """The best example has several hops, though few, and is split about two ways."""
            hops = max(len(flow.lightpaths) for flow in flows_of[pair])
            return hops > 1, -abs(len(flows_of[pair]) - 2), -hops, self.network.traffic[pair]

        pair = max(flows_of, key=interest)
        flows = sorted(flows_of[pair], key=lambda flow: -flow.amount)
        amount = self.network.traffic[pair]
        caption = f"The demand {arrowed(pair)} of {amount_text(self.network, amount)} "
        if not self.network.settings.multi_hop:
            ways = "one lightpath" if len(flows) == 1 else f"{len(flows)} parallel lightpaths"
            caption += f"takes {ways} all the way. The network is single-hop: no node relays traffic."
        elif len(flows) > 1:
            parts = [f"{share_text(flow.amount, amount)} goes {self._chain(flow)}" for flow in flows]
            caption += f"is split to even out the loads: {listed(parts, most=3)}."
        elif len(flows[0].lightpaths) > 1:
            caption += f"takes {len(flows[0].lightpaths)} lightpaths in turn: {chain_text(self.design, flows[0])}."
        else:
            caption += "takes one lightpath all the way."
        if any(len(flow.lightpaths) > 1 for flow in flows):
            caption += " Between lightpaths, a node receives the traffic and sends it on."
        return Step("The flows", caption, "logical", Selection(demand=pair), display=Display(logical="arrows"))

    def _chain(self, flow: Flow) -> str:
        if self.network.settings.parallel == 1:
            return chain_text(self.design, flow)
        numbers = listed([f"#{i}" for i in flow.lightpaths])
        return f"{chain_text(self.design, flow)} ({numbers})"

    def _away_from_ends(self, example: Lightpath) -> list[Failure]:
        ends = (example.source, example.target)
        return [cut for cut in self.failures if not (cut.kind == "node" and cut.name in ends)]

    def _cuts(self, example: Lightpath) -> Iterator[Step]:
        failures = self._away_from_ends(example)
        rival = self._rival(example)
        if rival:
            _, (first, _) = rival
        else:
            hitting = [failure for failure in failures if example.id in self.use.primaries_hit(failure.fibres)]
            # A cut that the example survives, and of those a duct, which is the harder case.
            first = max(hitting, key=lambda cut: (example.id not in self._lost(cut), cut.kind == "risk group"))
        survives = example.id not in self._lost(first)
        fate = fate_of(self.solved.player.play([first]), example.id)
        opening = f"Cut {first}. {ends_text(example)} {fate.verdict}. {fate.detail} In all:"
        yield cut_step(self.solved, "A cut", first, opening=opening, selected=[example.id])
        if not survives:
            return
        if rival:
            other, cuts = rival
            clash = next(clash for clash in self.solved.player.play(cuts).contentions if clash.loser == other)
            _, second = cuts
            caption = f"Cut {second} as well. Both backups are needed, so one lightpath is lost. "
            caption += clash_text(self.design, clash)
            yield Step("A second cut", caption, selection=only(example.id, other), cuts=cuts)
        else:
            second = next(failure for failure in failures if example.id in self.use.backups_hit(failure.fibres))
            opening = f"Cut {second} as well, and the backup goes too: protection covers one failure at a time. Now"
            yield cut_step(self.solved, "A second cut", first, second, opening=opening, selected=[example.id])
        yield from self._bridge_cut()

    def _bridge_cut(self) -> Iterator[Step]:
        """The first cut that by itself leaves a lightpath with no path, if there is one."""
        for cut in self.failures:
            if cut.kind != "node" and self._lost(cut):
                opening = f"Repair those, and cut {cut} alone. There is no way round it, so no design could help:"
                yield cut_step(self.solved, "What cannot be protected", cut, opening=opening)
                return

    def _node_cut(self) -> Iterator[Step]:
        """The node that relays the most traffic; failing that, the one that the most primaries cross."""
        relayed: dict[str, float] = defaultdict(float)
        for flow in self.design.flows:
            for i in flow.lightpaths[:-1]:
                relayed[self.design.lightpath_by_id[i].target] += flow.amount
        if nodes := [cut for cut in self.failures if cut.kind == "node"]:
            cut = max(nodes, key=lambda cut: (relayed[cut.name], len(self.use.primaries_hit(cut.fibres))))
            opening = f"Repair those, and let {cut} fail."
            yield cut_step(self.solved, "A node fails", cut, opening=opening)

    def _schemes(self, example: Lightpath) -> Iterator[Step]:
        """The caption holds whatever the schemes turn out to do, as they are worked out only when it is shown."""
        hitting = (cut for cut in cuts_among(self.failures) if example.id in self.use.primaries_hit(cut.fibres))
        survived = (cut for cut in hitting if example.id not in self._lost(cut))
        cut = next(survived, None)
        if cut:
            path = DEDICATED_PATH if self.protection == "dedicated" else SHARED_PATH
            caption = f"Cut {cut} alone. Path protection, on the left, moves {ends_text(example)} to a backup from end "
            caption += "to end. Link protection keeps the primary and loops round the cut, if it has found room to."
            yield Step(
                "Other ways to survive",
                caption,
                selection=only(example.id),
                cuts=(cut,),
                side_by_side=(path, SHARED_LINK),
            )

    def _lost(self, failure: Failure) -> set[int]:
        """The lightpaths that `failure` leaves with no path."""
        hit = self.use.primaries_hit(failure.fibres)
        dead = self.use.backups_hit(failure.fibres)
        return {i for i in hit if i in dead or i not in self.use.backup}
