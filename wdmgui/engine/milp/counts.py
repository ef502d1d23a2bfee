"""The size of each formulation, family by family, from the candidate routes alone."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from wdmgui.engine.instance import bits
from wdmgui.engine.milp import families
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.preparing import instance_with_traffic, prepared
from wdmgui.engine.milp.records import MAX_ROWS, Counts, Growth, Size
from wdmgui.engine.milp.rwa import serves_one_lightpath
from wdmgui.engine.milp.textbook import routes_by, why_inexpressible
from wdmgui.engine.milp.topology import TopologyModel
from wdmgui.engine.milp.unbuilt import Unbuilt
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.request import MAX_WAVELENGTHS, NoDesignError
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.patterns import random_mesh
from wdmgui.network.traffic import Traffic

_NODE_COUNTS = (4, 6, 8, 12, 16, 24)


class _UnbuiltTopology(TopologyModel, Unbuilt):
    pass


def count(network: Network, formulation: str) -> Counts:
    """Raises InputError or NoDesignError where the network has no such model."""
    return _textbook(network) if formulation == "textbook" else _compact(network)


def growth(network: Network, formulation: str) -> Iterator[Growth]:
    """The network with other numbers of wavelengths; and meshes with its settings, and traffic everywhere."""
    k = network.settings.wavelengths
    ks = sorted({max(1, k // 2), *(k * 2**doublings for doublings in range(4))})
    cases = [("nodes", n, _mesh_like(network, n)) for n in _NODE_COUNTS]
    cases += [("wavelengths", each, network.with_settings(wavelengths=each)) for each in ks if each <= MAX_WAVELENGTHS]
    for varied, amount, case in cases:
        with suppress(InputError, NoDesignError):
            yield Growth(varied, amount, count(case, formulation).size)


def _mesh_like(network: Network, nodes: int) -> Network:
    mesh, settings = random_mesh(nodes), replace(network.settings, reach_km=None, pinned_only=False, min_load=0)
    amount = settings.lightpath_capacity * min(settings.max_load, 1) / nodes**3  # so little that it always fits
    traffic = Traffic({(a, b): amount for a in mesh.node_by_id for b in mesh.node_by_id if a != b})
    return replace(mesh, settings=settings, traffic=traffic)


def _counts(binaries: int, continuous: int, rows: Counter[Family]) -> Counts:
    return Counts(Size(binaries, continuous, rows.total()), dict(+rows))


def _textbook(network: Network) -> Counts:
    instance = instance_with_traffic(network)
    if reason := why_inexpressible(instance):
        raise InputError(reason)
    routes, rows, n, k = CandidateRoutes(instance), Counter[Family](), instance.n, instance.wavelengths
    protected, shared = bool(instance.failures), instance.settings.protection == "shared"
    pairs = [pair for pair in routes.pairs if routes.route_pairs(pair)]
    choices = crossings = hits = hits_counted_once = thetas = 0
    lighting = defaultdict[int, set[int]](set)  # for each fibre in use, the failures that may light a backup on it
    for pair in pairs:
        candidates = routes.candidates(pair)
        over, hit = routes_by(candidates), routes_by(bits(routes.hit(route)) for route in candidates)
        choices, crossings, hits = choices + len(candidates), crossings + len(over), hits + len(hit)
        rows[families.APART_IN_FAILURE] += sum(len(taken) > 1 for taken in hit.values())
        dark = Counter(f for route in candidates for e in route for f in bits(instance.failures_of[e]))
        hits_counted_once += sum(dark[f] > len(taken) for f, taken in hit.items())
        for e, through in over.items():
            lit = [f for f, taken in hit.items() if shared and not set(through).issubset(taken)]
            lighting[e].update(lit)
            thetas += len(lit)

    demands, channels, at_end = len(instance.demands), len(lighting) * k, Counter[int]()
    at_end.update(end for pair in pairs for end in instance.ends(pair))
    conjunctions = {
        families.DELTA: (crossings + hits_counted_once) * k,
        families.GAMMA: crossings * k * protected,
        families.THETA: thetas * k,
        families.ETA: hits * k,
    }
    rows.update({family: number for three, number in conjunctions.items() for family in three})
    rows.update(dict.fromkeys(families.CHOICES[:: 1 if protected else 2], len(pairs)))
    rows[families.APART] = choices * protected
    rows[families.SPARE_IF] = crossings * k * shared
    rows[families.SPARE_ONCE] = rows[families.SPARE_ONLY_IF] = channels * shared
    rows[families.ALONE_DEDICATED if instance.dedicated else families.ALONE] = channels
    rows[families.SHARING] = sum(map(len, lighting.values())) * k
    for end, ending in at_end.items():
        limited = sum(limit < n for limit in instance.transceivers[end])
        rows[families.AT_REST[end < n]] += limited
        rows[families.IN_FAILURE[end < n]] += limited * len(instance.failures)
        rows[families.DEGREE] += instance.degree[end] < ending
    rows[families.CONFINE] = len(pairs) * demands
    linked = {end % n for end in at_end}
    stranded = sum(u not in linked for u in [*instance.sources.tolist(), *instance.targets.tolist()])
    rows[families.CONSERVE] = len(linked) * demands + stranded
    rows.update(dict.fromkeys((families.LEAST_LOAD, families.CONGESTION, families.CAPACITY), len(pairs)))
    binaries = len(pairs) + (choices + len(pairs) * k) * (1 + protected)
    return _counts(binaries, sum(conjunctions.values()) + channels * shared + len(pairs) * demands + 1, rows)


def _compact(network: Network) -> Counts:
    """The topology model has no wavelengths, and is gone through. The rows of RWA are counted."""
    routes, counting = prepared(network)
    instance, k = routes.instance, routes.instance.wavelengths
    if (flows := len(routes.pairs) * len(set(instance.sources.tolist()))) > MAX_ROWS:
        raise InputError(f"the compact model has about {flows:,} flows alone, and is too large to count")
    topology = _UnbuiltTopology("topology", counting, routes.candidate_route_pairs)
    rows, binaries = topology.rows_of, topology.binary_count
    lit_on, lit_at, unlit_on = defaultdict[int, int](int), defaultdict[int, int](int), Counter[int]()
    used = set[int]()
    for pair, route_pairs in routes.candidate_route_pairs.items():
        rows[families.PRIMARY] += 1
        rows[families.PIN] += len({each.pin for each in route_pairs} - {None})
        for each in route_pairs:
            apart = serves_one_lightpath(instance, each)
            copies = len(topology.chosen[pair]) if apart and each.pin is None else 1
            segments = [len(instance.segments(route)) for route in each.routes]
            binaries += copies * sum(segments) * k
            rows[families.WHOLE] += copies * (sum(segments) - 1)
            rows[families.ONCE] += copies * apart
            rows[families.RIDE] += copies * len(set(each.primary) & set(each.backup)) * k
            if each.pin is not None and k > 1:
                stated = zip(segments, instance.pins[each.pin].wavelengths, strict=True)
                rows[families.PINNED_WAVELENGTH] += sum(number for number, ks in stated if ks)
            used.update(each.primary, each.backup)
            for fibre in each.backup:
                lit_on[fibre] |= each.lit
                unlit_on[fibre] += not each.lit
            for end in instance.ends(pair):
                lit_at[end] |= each.lit
    cases = (1 if instance.dedicated else max(1, lit_on[e].bit_count() + unlit_on[e]) for e in used)
    rows[families.CHANNEL] = sum(cases) * k
    for end, lit in lit_at.items():
        limited = sum(limit < instance.fibres_at[end] for limit in instance.transceivers[end])
        rows[families.TRANSCEIVERS] += limited * (1 + lit.bit_count())
    return _counts(binaries, topology.continuous_count + rows[families.RIDE], rows)
