"""A design as values of each formulation's variables. Its routes join the candidates where they are not among them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from wdmgui.design.model import Design, OpticalPath
from wdmgui.design.pin_matching import match_pins
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Fibres, Instance, Wavelengths, bits
from wdmgui.engine.milp import families
from wdmgui.engine.milp.compact import CompactModel
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.program import NOWHERE, At
from wdmgui.engine.milp.textbook import TextbookModel
from wdmgui.engine.milp.unbuilt import Unbuilt
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.rwa.assignment import Assignment

Wanted = Callable[[Family, At], bool]
_Values = defaultdict[tuple[str, At], float]


def assignments_of(routes: CandidateRoutes, design: Design) -> dict[int, Assignment]:
    """The design's lightpaths in the engine's terms, by id."""
    instance, found = routes.instance, {}
    pins = match_pins(instance.network.pinned, design.lightpaths)

    def indexed(source: str, path: OpticalPath | None) -> tuple[Fibres, Wavelengths]:
        return (instance.route(source, path.links), tuple(k - 1 for k in path.link_wavelengths)) if path else ((), ())

    for each in design.lightpaths:
        (primary, ks), (backup, backup_ks) = indexed(each.source, each.primary), indexed(each.source, each.backup)
        pair, hit = instance.pair(each.source, each.target), routes.hit(primary)
        route_pair = RoutePair(pair, primary, backup, hit, hit & ~instance.unavoidable(pair), pins.get(each.id))
        found[each.id] = Assignment(route_pair, ks, backup_ks)
    return found


class FilledTextbook(TextbookModel, Unbuilt):
    """The wanted rows on the wavelengths `ks`, with the design's values, and traffic as a share of capacity."""

    def __init__(
        self, routes: CandidateRoutes, design: Design, wanted: Wanted, ks: Sequence[int], node: int | None
    ) -> None:
        """With a `node`, only its pairs are made, which are all that its rows have."""
        self.wanted, self.only_ks = wanted, ks
        self.assignments = assignments_of(routes, design)
        self.routes_of = {pair: list(routes.candidates(pair)) for pair in routes.candidate_route_pairs}
        self.added = set[tuple[int, int]]()
        """Each (pair, number of a route) that is no candidate."""
        for each in self.assignments.values():
            known = self.routes_of.setdefault(each.pair, [])
            for route in each.route_pair.routes[: 1 + bool(routes.instance.failures)]:
                if route not in known:
                    self.added.add((each.pair, len(known)))
                    known.append(route)
        made = {p: each for p, each in self.routes_of.items() if node in (None, *divmod(p, routes.instance.n))}
        super().__init__(routes, made, scaled=False)
        _fill(self, self._values(design))

    def keep_sharing_safe(self) -> None:
        """These are most of the rows, and no others need their variables."""
        assert self.wanted
        if any(self.wanted(family, NOWHERE) for family in (*families.THETA, families.SHARING)):
            super().keep_sharing_safe()

    def _values(self, design: Design) -> _Values:
        """From what each variable means, and not from the rows, so that the rows are a check."""
        instance, ones = self.instance, []
        for route_pair, primary_ks, backup_ks in self.assignments.values():
            p, known, k = route_pair.pair, self.routes_of[route_pair.pair], primary_ks[0]
            hit = list(bits(route_pair.hit))
            ones += [("b", At(p)), ("x", At(p, known.index(route_pair.primary))), ("w", At(p, k=k))]
            ones += [("δ", At(p, fibre=e, k=k)) for e in route_pair.primary]
            ones += [("δ", At(p, k=k, failure=f)) for f in hit]
            if instance.failures:
                k = backup_ks[0]
                ones += [("y", At(p, known.index(route_pair.backup))), ("z", At(p, k=k))]
                ones += [("η", At(p, k=k, failure=f)) for f in hit]
                for e in route_pair.backup:
                    ones += [("γ", At(p, fibre=e, k=k)), ("α", At(fibre=e, k=k))]
                    ones += [("θ", At(p, fibre=e, k=k, failure=f)) for f in hit]
        values = defaultdict(float, dict.fromkeys(ones, 1.0))
        values["F", NOWHERE] = design.congestion
        for flow in design.flows:
            for i in flow.lightpaths:
                at = At(self.assignments[i].pair, demand=instance.pair(flow.source, flow.target))
                values["f", at] += flow.amount / instance.settings.lightpath_capacity
        return values


class FilledCompact(CompactModel, Unbuilt):
    """The same for the compact model. The throughput is in the engine's unit."""

    def __init__(
        self, routes: CandidateRoutes, counting: CountingBounds, design: Design, wanted: Wanted, ks: Sequence[int]
    ) -> None:
        self.wanted, self.only_ks = wanted, ks
        self.assignments = assignments_of(routes, design)
        self._in_design = Counter(each.pair for each in self.assignments.values())
        route_pairs = {pair: list(each) for pair, each in routes.candidate_route_pairs.items()}
        added = set[RoutePair]()
        for each in self.assignments.values():
            if each.route_pair not in route_pairs.setdefault(each.pair, []):
                route_pairs[each.pair].append(each.route_pair)
                added.add(each.route_pair)
        super().__init__(counting, route_pairs)
        self.added = {(each.at.pair, each.at.route) for each in self.choices if each.route_pair in added}
        self.start_from_rwa(list(self.assignments.values()))
        _fill(self, self._values(design))

    def useful_lightpaths(self, pair: int) -> int:
        return max(super().useful_lightpaths(pair), self._in_design[pair])

    def _values(self, design: Design) -> _Values:
        instance, values = self.instance, _Values(float)
        throughput = _throughput(instance, design)
        values["σ", NOWHERE], values["ρ", NOWHERE] = throughput, 1.0
        for flow in design.flows:
            chain = tuple(self.assignments[i].pair for i in flow.lightpaths)
            source, amount = instance.index[flow.source], throughput * flow.amount / instance.unit
            values["f", At(demand=instance.pair(flow.source, flow.target), chain=chain)] += amount
            for pair in chain:
                values["f", At(pair, source=source)] += amount
                share = flow.amount / instance.network.traffic[flow.source, flow.target]
                values["g", At(pair, source=source)] += share / len(instance.demands)
        for choice in self.choices:
            primary_on = dict(zip(choice.route_pair.primary, choice.primary, strict=True))
            for fibre, backups in zip(choice.route_pair.backup, choice.backup, strict=True):
                for k, primary in enumerate(primary_on.get(fibre, ())):
                    values["v", choice.at._replace(fibre=fibre, k=k)] = max(0, backups[k].varValue - primary.varValue)
        return values


def _throughput(instance: Instance, design: Design) -> float:
    return 1 / instance.max_load if instance.objective.is_count else instance.to_congestion / design.congestion


def _fill(model: Unbuilt, values: _Values) -> None:
    for row in model.kept:
        for variable, _ in row.terms:
            variable.varValue = values.get((variable.letter, variable.at), variable.varValue)
