"""Why a network has no design, in the user's terms, with what would help."""

from collections.abc import Callable, Sequence

import numpy as np

from wdmgui.design.model import ANY_ROUTES
from wdmgui.design.violations import pin_violations
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.instance import NO_LIMIT, Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.network.model import Network, is_router
from wdmgui.network.phrases import counted, listed, quantity
from wdmgui.network.topology import Reach, rings


def rule_out_broken_pins(network: Network) -> None:
    """Raise NoDesignError if what the pins state already breaks a rule."""
    if violations := pin_violations(network):
        others = f" There {'is' if len(violations) == 2 else 'are'} {counted(len(violations) - 1, 'more problem')}."
        raise _impossible(
            f"The pins break a rule. {violations[0].sentence.rstrip('.')}.{others * (len(violations) > 1)}"
        )


def rule_out_the_obvious(instance: Instance) -> None:
    """Raise NoDesignError where one look shows that some demand can never be carried."""
    n, names = instance.n, instance.names
    sides = (instance.sources, 0, "transmitters", "send"), (instance.targets, n, "receivers", "receive")

    def if_router(nodes: list[str]) -> str:
        return ", or clear that traffic" if any(is_router(instance.network, node) for node in nodes) else ""

    for nodes, offset, kind, verb in sides:
        busy = np.unique(nodes).tolist()
        if lacking := [names[u] for u in busy if not any(instance.transceivers[offset + u])]:
            raise _impossible(
                f"{_nodes_have(lacking)} no {kind}, but traffic to {verb}. Add {kind} there{if_router(lacking)}."
            )
        if lacking := [names[u] for u in busy if not instance.degree[offset + u]]:
            raise _impossible(f"{_nodes_have(lacking)} a degree limit of 0, but traffic to {verb}. Raise the limit.")
    if demand := _stranded(instance, np.flatnonzero(instance.possible).tolist()):
        within_reach = instance.connected & (instance.shortest_km <= instance.reach_km) & ~np.eye(n, dtype=bool)
        allowed = within_reach.ravel() & ~instance.counts(
            instance.pair(*ends) for ends in instance.network.forbidden
        ).astype(bool)
        if instance.settings.pinned_only:
            cause = "no pinned lightpaths lead there, and pinned_only allows no others. Pin more, or turn that off"
        elif _stranded(instance, np.flatnonzero(within_reach).tolist()):
            cause = f"it would need a lightpath longer than the reach of {instance.reach_km:g} km. Raise the reach"
        elif _stranded(instance, np.flatnonzero(allowed).tolist()):
            cause = "it would need a lightpath for a forbidden pair. Allow that pair"
        elif not all(instance.degree):
            cause = "the nodes on its way have a degree limit of 0, or lack transceivers. Raise those limits"
        else:
            cause = "the nodes on its way have no transmitters and receivers on a common wavelength. Add transceivers"
        raise _impossible(f"{demand} cannot be carried: {cause}.")
    _rule_out_hubs(instance)
    _rule_out_long_rings(instance)
    too_light = (instance.demands < instance.min_load * (1 - 1e-5)) & (
        instance.pinned[instance.sources * n + instance.targets] == 0
    )
    if not instance.settings.multi_hop and too_light.any():
        source, target = (names[ends[too_light.argmax()]] for ends in (instance.sources, instance.targets))
        raise _impossible(
            f"In one hop, the traffic from {source} to {target} needs a lightpath of its own, and is less than the "
            f"minimum load of {quantity(instance.settings.min_load)}. Lower that, or allow multi-hop traffic."
        )
    if instance.min_load > instance.demands.sum() * (1 + 1e-9) and not instance.pins:
        raise _impossible(
            f"All the traffic together is less than the minimum load of {quantity(instance.settings.min_load)}. "
            "Lower the minimum load."
        )


def _rule_out_hubs(instance: Instance) -> None:
    """Traffic that can take no detour needs a lightpath of its own, and a node may have too few for all of those."""
    if instance.forbidden_transit is None:
        return
    n, own = instance.n, np.arange(instance.n)
    first_hop = instance.may_use[own, own].astype(np.float32)
    onward = (
        ~instance.forbidden_transit.reshape(n, n, n)
        & ~np.eye(n, dtype=bool)[:, :, None]
        & instance.connected[:, :, None]
    )
    direct = (instance.traffic > 0) & (np.einsum("sv,vds->sd", first_hop, onward) == 0)
    for end, count in enumerate([*direct.sum(axis=1).tolist(), *direct.sum(axis=0).tolist()]):
        side, u = divmod(end, n)
        most = min(sum(instance.transceivers[end]), instance.degree[end])
        if count > most:
            limit = (
                f"its degree limit is {most}"
                if most == instance.degree[end]
                else f"it has only {counted(most, ('transmitter', 'receiver')[side])}"
            )
            why = "may take no detour through another branch" if instance.settings.multi_hop else "takes one hop"
            raise _impossible(
                f"Node {instance.names[u]} needs a lightpath {('to', 'from')[side]} each of {counted(count, 'node')}, "
                f"as that traffic {why}, but {limit}. {_what_may_help(instance)}"
            )


def _rule_out_long_rings(instance: Instance) -> None:
    """With dedicated protection, a ring holds 2K lightpaths. Raise NoDesignError if its traffic needs more.

    A ring is a set of links of which any two split the network. Between the parts that they join, one path of a
    lightpath goes each way round, so it takes a channel on every one of those links.
    """
    network, most = instance.network, 2 * instance.wavelengths
    if not instance.dedicated:
        return
    for ring in (ring for ring in rings(network) if len(ring) > most):
        reach = Reach(network, {fibre for link in ring for fibre in network.link_by_id[link].fibres})
        across = [(reach.of(a), reach.of(b)) for a, b in network.traffic if b not in reach.of(a)]
        on_ring = {reach.of(end) for link in ring for end in (network.link_by_id[link].a, network.link_by_id[link].b)}
        for side, verb in enumerate(("send", "receive")):
            if (count := len({ends[side] for ends in across if on_ring.issuperset(ends)})) > most:
                raise _impossible(
                    f"Links {listed(ring)} form a ring. With dedicated protection, each lightpath round it takes a "
                    f"channel on every one of them, so it holds 2 × {instance.wavelengths} = {most} lightpaths. But "
                    f"{count} places on it {verb} traffic, and need one each. {_what_may_help(instance)}"
                )


def rule_out_by_routes(
    routes: CandidateRoutes, route_pairs: Callable[[int], Sequence[RoutePair]], deadline: Deadline
) -> None:
    """Raise NoDesignError if the pairs that have a route pair cannot carry every demand."""
    instance, settings = routes.instance, routes.instance.settings
    if demand := _stranded(instance, [pair for pair in routes.pairs if deadline.expired or route_pairs(pair)]):
        causes = [
            (settings.routes < 2 and bool(instance.failures), "Allow at least 2 candidate routes."),
            (settings.route_method == "successive", "The route method disjoint may find more."),
            (settings.reach_km is not None, "A backup must be within reach too: raise the reach."),
            (any(link.risk_groups for link in instance.network.links), "Add a link outside the risk groups."),
        ]
        advice = " ".join(text for applies, text in causes if applies) or "Add a link."
        among = _among(routes.scope_of({pair: route_pairs(pair) for pair in routes.pairs}))
        raise NoDesignError(
            f"{demand} cannot be carried: a lightpath that it needs has no primary and backup{among} "
            f"that never fail together. {advice}",
            impossible=True,
        )


def rule_out_by_counting(counting: CountingBounds) -> None:
    if np.isinf(counting.best.value) or counting.best.value > counting.instance.max_load:
        raise ruled_out(counting.instance, counting.best)


def ruled_out(instance: Instance, bound: Bound) -> NoDesignError:
    """For a bound on the congestion that is infinite, or above max_load."""
    reason, settings = bound.reason, instance.settings
    if reason is None or reason.kind == "search":
        return too_few_resources(instance, bound.scope)
    text = reason.sentence(instance.network.unit).replace("Any design below the bound", "Any design")
    if np.isfinite(bound.value):
        load = quantity(bound.value * instance.to_congestion)
        text += f" That is a load of {load}, and the maximum is {quantity(settings.max_load)}."
    advice = _what_may_help(instance) if reason.remedies in ((), ("capacity",)) else reason.advice
    if bound.scope != ANY_ROUTES:
        return NoDesignError(f"There is no design on the candidate routes. {text} {advice}", impossible=True)
    return _impossible(f"{text} {advice}")


def pins_do_not_fit(instance: Instance, pins: Sequence[int], scope: str) -> NoDesignError:
    ends = (instance.network.pinned[i] for i in pins)
    names = listed([f"{pin.source} → {pin.target}" for pin in ends], most=len(pins))
    if len(pins) == 1:
        reason = f"The pin {names} cannot be kept: no routes and wavelengths{_among(scope)} complete it."
    else:
        reason = f"The pins {names} cannot all be kept: no routes and wavelengths{_among(scope)} fit them together."
    return _impossible(reason) if scope == ANY_ROUTES else NoDesignError(reason, impossible=True)


def too_few_resources(instance: Instance, scope: str) -> NoDesignError:
    """The error for an exact search that proved that there is no design."""
    wavelengths = counted(instance.wavelengths, "wavelength")
    reason = f"With {wavelengths}, no lightpaths{_among(scope)} can carry every demand. {_what_may_help(instance)}"
    return _impossible(reason) if scope == ANY_ROUTES else NoDesignError(reason, impossible=True)


def min_load_unmet(instance: Instance) -> NoDesignError:
    return NoDesignError(
        f"The solver's lightpaths reach the minimum load of {quantity(instance.settings.min_load)} only with traffic "
        "that runs in circles. Lower the minimum load, or use the method auto."
    )


def _among(scope: str) -> str:
    return "" if scope == ANY_ROUTES else " on the candidate routes"


def out_of_time(instance: Instance, seconds: float, method: str) -> NoDesignError:
    remedy = "Allow more time" if method == "auto" else "Allow more time, or use the method auto"
    return NoDesignError(
        f"The time limit of {seconds:g} s ran out before a design was found; one may still exist. "
        f"{remedy}. {_what_may_help(instance)}"
    )


def nothing_left_to_try(instance: Instance) -> NoDesignError:
    return NoDesignError(
        f"The search ended without a design, or a proof that there is none. {_what_may_help(instance)}"
    )


def _what_may_help(instance: Instance) -> str:
    settings = instance.settings
    helps = [
        (settings.min_load > 0, "a lower minimum load"),
        (min(instance.degree) < NO_LIMIT, "a higher degree limit"),
        (True, "more wavelengths"),
        (
            any(min(row) < fibres for row, fibres in zip(instance.transceivers, instance.fibres_at, strict=True)),
            "more transceivers",
        ),
        (settings.reach_km is not None, "a longer reach"),
        (instance.dedicated, "shared protection"),
        (instance.objective.is_count, "a higher maximum load"),
        (instance.objective.is_count and settings.parallel is not None, "more parallel lightpaths"),
        (not settings.multi_hop, "multi-hop traffic"),
        (bool(instance.pins or instance.network.forbidden), "fewer pins or forbidden pairs"),
    ]
    text = listed([remedy for applies, remedy in helps if applies], "or", most=len(helps))
    return f"{text.capitalize()} may help."


def _stranded(instance: Instance, pairs: list[int]) -> str | None:
    stranded = np.flatnonzero(LogicalTopology.of(instance, pairs).stranded)
    if not len(stranded):
        return None
    source, target = instance.names[instance.sources[stranded[0]]], instance.names[instance.targets[stranded[0]]]
    return f"The traffic from {source} to {target}"


def _nodes_have(names: list[str]) -> str:
    return f"Node {names[0]} has" if len(names) == 1 else f"Nodes {listed(names)} have"


def _impossible(reason: str) -> NoDesignError:
    return NoDesignError(f"No design is possible. {reason}", impossible=True)
