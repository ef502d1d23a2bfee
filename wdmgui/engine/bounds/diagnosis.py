"""Why a network has no design, in the user's terms, with what would help."""

from collections.abc import Sequence

import numpy as np

from wdmgui.design.model import ANY_ROUTES
from wdmgui.design.violations import pin_violations
from wdmgui.engine.bounds.bound import Bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.rings import dedicated_rings
from wdmgui.engine.grooming.logical_topology import LogicalTopology
from wdmgui.engine.instance import NO_LIMIT, Flags, Instance
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePairsOf
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.network.model import Network, is_router
from wdmgui.network.phrases import counted, listed, quantity


def rule_out_broken_pins(network: Network) -> None:
    """Raise NoDesignError if what the pins state already breaks a rule."""
    violations = pin_violations(network)
    if not violations:
        return
    sentences = ["The pins break a rule.", f"{violations[0].sentence.rstrip('.')}."]
    if len(violations) == 2:
        sentences.append("There is 1 more problem.")
    elif len(violations) > 2:
        sentences.append(f"There are {len(violations) - 1:,} more problems.")
    raise _impossible(*sentences)


def rule_out_the_obvious(instance: Instance) -> None:
    """Raise NoDesignError where one look shows that some demand can never be carried."""
    _rule_out_unequipped_nodes(instance)
    if demand := _stranded(instance, instance.possible):
        raise _impossible(f"{demand} cannot be carried: {_why_stranded(instance)}")
    _rule_out_hubs(instance)
    _rule_out_long_rings(instance)
    _rule_out_light_traffic(instance)


def _rule_out_unequipped_nodes(instance: Instance) -> None:
    sides = (instance.sources, 0, "transmitters", "send"), (instance.targets, instance.n, "receivers", "receive")
    for nodes, first_end, kind, verb in sides:
        busy = np.unique(nodes).tolist()
        if lacking := [instance.names[u] for u in busy if not any(instance.transceivers[first_end + u])]:
            advice = f"Add {kind} there."
            if any(is_router(instance.network, node) for node in lacking):
                advice = f"Add {kind} there, or clear that traffic."
            raise _impossible(f"{_nodes_have(lacking)} no {kind}, but traffic to {verb}.", advice)
        if lacking := [instance.names[u] for u in busy if not instance.degree[first_end + u]]:
            raise _impossible(f"{_nodes_have(lacking)} a degree limit of 0, but traffic to {verb}. Raise the limit.")


def _why_stranded(instance: Instance) -> str:
    """Why the possible lightpaths leave some demand without a way, and what to do."""
    within_reach = instance.connected & (instance.shortest_km <= instance.reach_km) & ~np.eye(instance.n, dtype=bool)
    forbidden = instance.counts(instance.pair(*ends) for ends in instance.network.forbidden) > 0
    if instance.settings.pinned_only:
        return "no pinned lightpaths lead there, and only pinned ones are allowed. Pin more, or allow others too."
    if _stranded(instance, within_reach):
        return f"it would need a lightpath longer than the reach of {instance.reach_km:g} km. Raise the reach."
    if _stranded(instance, within_reach.ravel() & ~forbidden):
        return "it would need a lightpath for a forbidden pair. Allow that pair."
    if not all(instance.degree):
        return "the nodes on its way have a degree limit of 0, or lack transceivers. Raise those limits."
    return "the nodes on its way have no transmitters and receivers on a common wavelength. Add transceivers."


def _rule_out_hubs(instance: Instance) -> None:
    """Traffic that can take no detour needs a lightpath of its own, and a node may have too few for all of those."""
    if instance.forbidden_transit is None:
        return
    n = instance.n
    first_hop = instance.may_use[np.arange(n), np.arange(n)].astype(np.float32)
    onward = ~instance.forbidden_transit.reshape(n, n, n) & (instance.connected & ~np.eye(n, dtype=bool))[:, :, None]
    direct = (instance.traffic > 0) & (np.einsum("sv,vds->sd", first_hop, onward) == 0)
    why = "may take no detour through another branch" if instance.settings.multi_hop else "must arrive in one hop"
    sides = (direct.sum(axis=1), 0, "to", "transmitter"), (direct.sum(axis=0), n, "from", "receiver")
    for counts, first_end, way, kind in sides:
        for u, count in enumerate(counts.tolist()):
            degree = instance.degree[first_end + u]
            transceivers = sum(instance.transceivers[first_end + u])
            if count <= min(degree, transceivers):
                continue
            need = f"Node {instance.names[u]} needs a lightpath {way} each of {counted(count, 'node')}"
            limit = f"But it has only {counted(transceivers, kind)}."
            if degree <= transceivers:
                limit = f"But its degree limit is {degree}."
            raise _impossible(f"{need}, because that traffic {why}.", limit, _what_may_help(instance))


def _rule_out_long_rings(instance: Instance) -> None:
    most = 2 * instance.wavelengths
    for ring in dedicated_rings(instance):
        if ring.needed <= ring.most:
            continue
        sentences = [
            f"Links {listed(ring.links)} form a ring.",
            "With dedicated protection, each lightpath round it takes a channel on every one of them, so it holds "
            f"at most 2 × {instance.wavelengths} = {most} lightpaths.",
        ]
        if ring.needed > most:
            sentences.append(f"But it takes {ring.needed} to connect the places on it that exchange traffic.")
        else:
            sentences.append(
                f"It takes {ring.needed} to connect the places on it that exchange traffic. So many fit only if they "
                "fill wavelengths all the way round, in small closed loops, and such loops cannot connect them all."
            )
        raise _impossible(*sentences, _what_may_help(instance))


def _rule_out_light_traffic(instance: Instance) -> None:
    min_load = quantity(instance.settings.min_load)
    unpinned = instance.pinned[instance.sources * instance.n + instance.targets] == 0
    too_light = unpinned & (instance.demands < instance.min_load * (1 - 1e-5))
    if not instance.settings.multi_hop and too_light.any():
        raise _impossible(
            f"{_the_traffic(instance, int(too_light.argmax()))} must arrive in one hop, so it needs a lightpath of its "
            f"own. But it is less than the minimum load of {min_load}. Lower that, or allow multi-hop traffic."
        )
    if instance.min_load > instance.demands.sum() * (1 + 1e-9) and not instance.pins:
        raise _impossible(
            f"All the traffic together is less than the minimum load of {min_load}. Lower the minimum load."
        )


def rule_out_by_routes(routes: CandidateRoutes, route_pairs: RoutePairsOf, deadline: Deadline) -> None:
    """Raise NoDesignError if the pairs that have a route pair cannot carry every demand."""
    instance = routes.instance
    usable = instance.counts(pair for pair in routes.pairs if deadline.expired or route_pairs(pair)) > 0
    demand = _stranded(instance, usable)
    if not demand:
        return
    settings = instance.settings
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
    reason = bound.reason
    if reason is None or reason.kind == "search":
        wavelengths = counted(instance.wavelengths, "wavelength")
        text = f"With {wavelengths}, no choice of lightpaths{_among(bound.scope)} can carry every demand."
        return _proved(bound.scope, f"{text} {_what_may_help(instance)}")
    sentences = [reason.sentence(instance.network.unit).replace("Any design below the bound", "Any design")]
    if bound.scope != ANY_ROUTES:
        sentences.insert(0, "There is no design on the candidate routes.")
    if np.isfinite(bound.value):
        load = quantity(bound.value * instance.to_congestion)
        sentences.append(f"That is a load of {load}, and the maximum is {quantity(instance.settings.max_load)}.")
    sentences.append(_what_may_help(instance) if reason.remedies in ((), ("capacity",)) else reason.advice)
    return _proved(bound.scope, " ".join(sentences))


def pins_do_not_fit(instance: Instance, pins: Sequence[int], scope: str) -> NoDesignError:
    ends = (instance.network.pinned[i] for i in pins)
    names = listed([f"{pin.source} → {pin.target}" for pin in ends], most=len(pins))
    if len(pins) == 1:
        reason = f"The pin {names} cannot be kept: no routes and wavelengths{_among(scope)} complete it."
    else:
        reason = f"The pins {names} cannot all be kept: no routes and wavelengths{_among(scope)} fit them together."
    return _proved(scope, reason)


def min_load_unmet(instance: Instance) -> NoDesignError:
    return NoDesignError(
        f"The solver's lightpaths reach the minimum load of {quantity(instance.settings.min_load)} only with traffic "
        "that runs in circles. Lower the minimum load, or use the method auto."
    )


def out_of_time(instance: Instance, seconds: float, method: str) -> NoDesignError:
    remedy = "Allow more time." if method == "auto" else "Allow more time, or use the method auto."
    return NoDesignError(
        f"The time limit of {seconds:g} s ran out before a design was found; one may still exist. "
        f"{remedy} {_what_may_help(instance)}"
    )


def nothing_left_to_try(instance: Instance) -> NoDesignError:
    return NoDesignError(
        f"The search ended without a design, and without a proof that there is none. {_what_may_help(instance)}"
    )


def _what_may_help(instance: Instance) -> str:
    settings = instance.settings
    limits = zip(instance.transceivers, instance.fibres_at, strict=True)
    helps = [
        (settings.min_load > 0, "a lower minimum load"),
        (min(instance.degree) < NO_LIMIT, "a higher degree limit"),
        (True, "more wavelengths"),
        (any(min(row) < fibres for row, fibres in limits), "more transceivers"),
        (settings.reach_km is not None, "a longer reach"),
        (instance.dedicated, "shared protection"),
        (instance.objective.is_count, "a higher maximum load"),
        (instance.objective.is_count and settings.parallel is not None, "more parallel lightpaths"),
        (not settings.multi_hop, "multi-hop traffic"),
        (bool(instance.pins), "fewer pins"),
        (bool(instance.network.forbidden), "fewer forbidden pairs"),
    ]
    text = listed([remedy for applies, remedy in helps if applies], "or", most=len(helps))
    return f"{text.capitalize()} may help."


def _stranded(instance: Instance, pairs: Flags) -> str | None:
    """Names a demand that has no way even if each of these pairs has a lightpath."""
    stranded = np.flatnonzero(LogicalTopology(instance, pairs.ravel().astype(np.intp)).stranded)
    return _the_traffic(instance, stranded[0]) if len(stranded) else None


def _the_traffic(instance: Instance, demand: int) -> str:
    return f"The traffic from {instance.names[instance.sources[demand]]} to {instance.names[instance.targets[demand]]}"


def _nodes_have(names: list[str]) -> str:
    return f"Node {names[0]} has" if len(names) == 1 else f"Nodes {listed(names)} have"


def _among(scope: str) -> str:
    return "" if scope == ANY_ROUTES else " on the candidate routes"


def _proved(scope: str, reason: str) -> NoDesignError:
    """Only a proof for any routes may say outright that no design is possible."""
    return _impossible(reason) if scope == ANY_ROUTES else NoDesignError(reason, impossible=True)


def _impossible(*sentences: str) -> NoDesignError:
    return NoDesignError(" ".join(["No design is possible.", *sentences]), impossible=True)
