"""The optimum of a small network over every route, as a second opinion. It shares no code with the product.

Both functions take a dict in the shape of a .wdm file, and return infinity where there is no design. `routes_of(source,
target)` may narrow the routes, as tuples of link ids. Demands should be within a factor of about 1,000 of each other.
"""

import math
from collections import defaultdict
from itertools import pairwise, permutations, product
from typing import NamedTuple

import networkx as nx
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

DEFAULTS = {
    "wavelengths": 8,
    "lightpath_capacity": 1,
    "protection": "shared",
    "failures": "link",
    "transceivers": 1,
    "max_degree": None,
    "reach_km": None,
    "min_load": 0,
    "objective": "congestion",
    "max_load": 1,
    "parallel": 1,
    "multi_hop": True,
    "pinned_only": False,
}


def least_congestion(document, routes_of=None):
    """Under the objective `lightpaths`, among the designs with the fewest."""
    model = _Model(document, routes_of)
    if model.settings["objective"] == "lightpaths":
        fewest = model.minimum(model.lightpaths)
        if math.isinf(fewest):
            return math.inf
        model.row(model.lightpaths, most=round(fewest))
    least = model.minimum([(model.growth, -1000)])  # large, since the solver's gap is absolute too
    return math.inf if math.isinf(least) else model.largest * -1000 / least


def fewest_lightpaths(document, routes_of=None):
    """With no load above `max_load`."""
    model = _Model(document | {"settings": document.get("settings", {}) | {"objective": "lightpaths"}}, routes_of)
    fewest = model.minimum(model.lightpaths)
    return fewest if math.isinf(fewest) else round(fewest)


def every_route(document, source, target):
    """The loop-free routes within reach."""
    graph = nx.MultiGraph([(link["a"], link["b"], link["id"], {}) for link in document["links"]])
    graph.add_nodes_from((source, target))
    km = {link["id"]: link.get("km") or 0 for link in document["links"]}
    reach = document.get("settings", {}).get("reach_km")
    routes = [tuple(link for *_, link in path) for path in nx.all_simple_edge_paths(graph, source, target)]
    return [route for route in routes if reach is None or sum(km[link] for link in route) <= reach + 1e-6]


class _Path(NamedTuple):
    links: tuple
    fibres: tuple  # each is (link id, the node that it leaves)
    wavelengths: tuple


class _Failure(NamedTuple):
    dark: frozenset
    reach: dict  # for each node, those that it still reaches
    of_node: bool


class _Model:
    """Each possible lightpath picks a primary and a backup path, and in each failure some path of it is lit.

    The traffic is multiplied by `growth` until a load is 1, so congestion is the largest demand over `growth`.
    """

    def __init__(self, document, routes_of):
        self.document, self.settings = document, DEFAULTS | document.get("settings", {})
        self.routes_of = routes_of or (lambda source, target: every_route(document, source, target))
        self.nodes = {node["id"]: node for node in document["nodes"]}
        self.heads = {(link["id"], link[a]): link[b] for link in document["links"] for a, b in ("ab", "ba")}
        self.intact, self.failures = self.failure(()), list(self.single_failures())
        self.columns, self.rows, self.lightpaths = [], [], []
        self.used = defaultdict(list)  # the terms that draw on each limited thing
        self.limit, self.spare = {}, {}
        self.loads = defaultdict(list)

        demands = {
            (source, target): amount / self.settings["lightpath_capacity"]
            for source, row in document.get("traffic", {}).items()
            for target, amount in row.items()
            if amount and target in self.intact.reach[source]
        }
        self.largest = max(demands.values(), default=0)
        self.most_growth = len(self.heads) * self.settings["wavelengths"] + 1  # more than there are channels
        self.growth = self.variable(self.most_growth)
        # No load is above the whole traffic.
        self.row([(self.growth, 1)], least=self.largest / sum(demands.values()) * (1 - 1e-7) if demands else 1)
        if self.settings["objective"] == "lightpaths":
            self.row([(self.growth, 1)], least=self.largest / self.settings["max_load"] * (1 - 1e-7))
        for pair in permutations(self.nodes, 2):
            self.add_lightpaths(pair)
        for pair, amount in demands.items():
            self.carry(pair, amount / self.largest)
        for terms in self.loads.values():
            self.row(terms, 0, 0)
        for thing, terms in self.used.items():
            self.row(terms, most=self.limit[thing])

    def variable(self, most=1, whole=False):
        self.columns.append((most, whole))
        return len(self.columns) - 1

    def row(self, terms, least=-math.inf, most=math.inf):
        self.rows.append((terms, least, most))

    def use(self, thing, limit, variable):
        if limit is not None:
            self.used[thing].append((variable, 1))
            self.limit[thing] = limit

    def minimum(self, objective):
        values, rows, columns = zip(
            *((a, i, j) for i, (terms, *_) in enumerate(self.rows) for j, a in terms), strict=True
        )
        matrix = coo_array((values, (rows, columns)), shape=(len(self.rows), len(self.columns)), dtype=float)
        (_, least, most), (upper, whole) = zip(*self.rows, strict=True), zip(*self.columns, strict=True)
        costs = dict(objective)
        result = milp(
            [costs.get(j, 0) for j in range(len(upper))],
            constraints=LinearConstraint(matrix, least, most),
            integrality=whole,
            bounds=Bounds(0, upper),
            options={"mip_rel_gap": 1e-6},
        )
        assert result.status in (0, 2), result.message
        return result.fun if result.status == 0 else math.inf

    def failure(self, dark, of_node=False):
        graph = nx.DiGraph([(fibre[1], head) for fibre, head in self.heads.items() if fibre not in dark])
        graph.add_nodes_from(self.nodes)
        return _Failure(frozenset(dark), {u: nx.descendants(graph, u) | {u} for u in self.nodes}, of_node)

    def single_failures(self):
        if self.settings["protection"] == "none":
            return
        mode, links = self.settings["failures"], self.document["links"]
        ducts = sorted({name for link in links for name in link.get("risk_groups", ())})
        cuts = [{link["id"] for link in links if name in link.get("risk_groups", ())} for name in ducts]
        if mode == "fibre":
            yield from (self.failure({fibre}) for fibre in self.heads)
        else:
            cuts += [{link["id"]} for link in links]
        yield from (self.failure({fibre for fibre in self.heads if fibre[0] in cut}) for cut in cuts)
        for u in self.nodes if mode == "node" else ():
            yield self.failure({fibre for fibre, head in self.heads.items() if u in (fibre[1], head)}, of_node=True)

    def paths(self, source, target):
        """Every route with every choice of wavelengths, which change only at converters."""
        ks = range(1, self.settings["wavelengths"] + 1)
        for route in self.routes_of(source, target):
            fibres, stretches = [(route[0], source)], [0]
            for link in route[1:]:
                here = self.heads[fibres[-1]]
                fibres.append((link, here))
                stretches.append(stretches[-1] + bool(self.nodes[here].get("converter")))
            for choice in product(ks, repeat=stretches[-1] + 1):
                yield _Path(tuple(route), tuple(fibres), tuple(choice[stretch] for stretch in stretches))

    def add_lightpaths(self, pair):
        """One for each pin, and as many optional ones as `parallel` leaves."""
        pins = [pin for pin in self.document.get("pinned", ()) if (pin["from"], pin["to"]) == pair]
        most = self.settings["parallel"]
        if most is None:
            most = self.settings["wavelengths"] * min(sum(start == u for _, start in self.heads) for u in pair)
        if any((each["from"], each["to"]) == pair for each in self.document.get("forbidden", ())):
            most = 0
        paths = list(self.paths(*pair))
        pinned = [self.add_lightpath(pair, paths, pin) for pin in pins]
        free = 0 if self.settings["pinned_only"] or not paths else most - len(pins)
        optional = [self.add_lightpath(pair, paths, {}) for _ in range(free)]
        self.row([(exists, 1) for exists in pinned], len(pins), len(pins))
        self.row([(exists, 1) for exists in pinned], most=most)
        for earlier, later in pairwise(optional):  # they are alike
            self.row([(earlier, 1), (later, -1)], least=0)

    def add_lightpath(self, pair, paths, pin):
        exists, load = self.variable(whole=True), self.variable()
        self.lightpaths.append((exists, 1))
        self.loads[pair].append((load, -1))
        self.row([(load, 1), (exists, -1)], most=0)
        if self.settings["min_load"] and not pin:
            floor = self.settings["min_load"] / (self.largest or 1)
            slack = floor * self.most_growth
            self.row([(load, 1), (self.growth, -floor), (exists, -slack)], least=-slack)
        for side, node in enumerate(pair):
            self.use(("degree", side, node), self.nodes[node].get("max_degree", self.settings["max_degree"]), exists)

        survivable = [failure for failure in self.failures if pair[1] in failure.reach[pair[0]]]
        primaries = {path: self.variable(whole=True) for path in paths if _keeps(path, pin.get("primary"))}
        backups = {
            path: self.variable(whole=True)
            for path in paths
            if (survivable or pin.get("backup")) and _keeps(path, pin.get("backup"))
        }
        self.row([*((x, 1) for x in primaries.values()), (exists, -1)], 0, 0)
        self.row([*((y, 1) for y in backups.values()), (exists, -1)], 0 if pin.get("backup") else -1, 0)
        self.reserve(primaries, backups, {fibre for failure in survivable for fibre in failure.dark})
        for state, failure in enumerate([self.intact, *self.failures]):
            lit = [(path, x) for path, x in primaries.items() if failure.dark.isdisjoint(path.fibres)]
            if failure in survivable:
                for path, y in backups.items():
                    if failure.dark.isdisjoint(path.fibres):
                        lit.append((path, self.variable()))
                        self.row([(lit[-1][1], 1), (y, -1)], most=0)
                self.row([*((on, 1) for _, on in lit), (exists, -1)], 0, 0)
            for path, on in lit:
                self.light(pair, path, on, state)
        return exists

    def reserve(self, primaries, backups, exposed):
        """A channel holds one lightpath's primary, or else backups. Both paths may hold one that is not `exposed`."""
        holders = defaultdict(lambda: ([], []))
        for role, paths in enumerate((primaries, backups)):
            for path, chosen in paths.items():
                for channel in zip(path.fibres, path.wavelengths, strict=True):
                    holders[channel][role].append(chosen)
        for channel, (working, spare) in holders.items():
            for x in working:
                self.use(("channel", channel), 1, x)
            if self.settings["protection"] == "dedicated" or channel not in self.spare:
                self.use(("channel", channel), 1, reserved := self.variable())
                self.spare[channel] = reserved
            own = [] if channel[0] in exposed else [(x, -1) for x in working]
            self.row([*((y, 1) for y in spare), *own, (self.spare[channel], -1)], most=0)

    def light(self, pair, path, on, state):
        """In each failure, and with none, a lit path takes its channels, a transmitter and a receiver."""
        for channel in zip(path.fibres, path.wavelengths, strict=True):
            self.use(("lit", channel, state), 1, on)
        ends = ("transmitters", pair[0], path.wavelengths[0]), ("receivers", pair[1], path.wavelengths[-1])
        for kind, node, k in ends:
            limit = self.nodes[node].get(kind, self.settings["transceivers"])
            self.use((kind, node, k, state), limit[k - 1] if isinstance(limit, list) else limit, on)

    def carry(self, demand, amount):
        """Over loop-free chains, of which no lightpath is lost to a cut that the traffic could have kept clear of."""
        source, target = demand
        cuts = [failure.reach for failure in self.failures if not failure.of_node]
        graph = nx.DiGraph(
            (u, v)
            for u, v in self.loads
            if not any(v not in reach[u] and reach[source] & {v, target} for reach in cuts)
        )
        graph.add_nodes_from(demand)
        flows = []
        for chain in nx.all_simple_edge_paths(graph, source, target, None if self.settings["multi_hop"] else 1):
            flows.append((self.variable(math.inf), 1))
            for pair in chain:
                self.loads[pair].append(flows[-1])
        self.row([*flows, (self.growth, -amount)], 0, 0)


def _keeps(path, stated):
    """Whether the path is all that a pin states of it."""
    if not stated:
        return True
    wavelengths = stated.get("wavelengths") or [stated.get("wavelength")] * len(stated["links"])
    return list(path.links) == stated["links"] and (not wavelengths[0] or list(path.wavelengths) == wavelengths)
