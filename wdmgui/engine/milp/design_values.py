"""A design as values of each formulation's variables. Its routes join the candidates where they are not among them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from wdmgui.design.model import Design, OpticalPath
from wdmgui.design.pin_matching import match_pins
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Fibres, Instance, Wavelengths, bits
from wdmgui.engine.milp import families
from wdmgui.engine.milp.compact import CompactModel
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.program import NOWHERE, At
from wdmgui.engine.milp.textbook import TextbookModel, candidates_by_pair
from wdmgui.engine.milp.unbuilt import Unbuilt
from wdmgui.engine.paths.candidates import CandidateRoutes, RoutePair
from wdmgui.engine.rwa.assignment import Assignment

Wanted = Callable[[Family, At], bool]
_Values = defaultdict[tuple[str, At], float]


def assignments_of(routes: CandidateRoutes, design: Design) -> dict[int, Assignment]:
    """The design's lightpaths in the engine's terms, by id."""
    instance = routes.instance
    found = {}
    pins = match_pins(instance.network.pinned, design.lightpaths)

    def indexed(source: str, path: OpticalPath | None) -> tuple[Fibres, Wavelengths]:
        return (instance.route(source, path.links), tuple(k - 1 for k in path.link_wavelengths)) if path else ((), ())

    for each in design.lightpaths:
        primary, ks = indexed(each.source, each.primary)
        backup, backup_ks = indexed(each.source, each.backup)
        pair = instance.pair(each.source, each.target)
        hit = routes.hit(primary)
        route_pair = RoutePair(pair, primary, backup, hit, hit & ~instance.unavoidable(pair), pins.get(each.id))
        found[each.id] = Assignment(route_pair, ks, backup_ks)
    return found


def with_route_pairs_of(
    assignments: Iterable[Assignment], route_pairs: Mapping[int, Sequence[RoutePair]]
) -> dict[int, list[RoutePair]]:
    """`route_pairs`, and after them those that only the assignments have."""
    extended = {pair: list(choices) for pair, choices in route_pairs.items()}
    for assignment in assignments:
        choices = extended.setdefault(assignment.pair, [])
        if assignment.route_pair not in choices:
            choices.append(assignment.route_pair)
    return extended


class FilledTextbook(TextbookModel, Unbuilt):
    """The wanted rows on the wavelengths `ks`, with the design's values, and traffic as a share of capacity."""

    def __init__(
        self, routes: CandidateRoutes, design: Design, wanted: Wanted, ks: Sequence[int], node: int | None
    ) -> None:
        """With a `node`, only its pairs are made, which are all that its rows have."""
        self.wanted = wanted
        self.only_ks = ks
        self.assignments = assignments_of(routes, design)
        self.routes_of = candidates_by_pair(routes)
        self.added = set[tuple[int, int]]()
        """Each (pair, number of a route) that is no candidate."""
        for each in self.assignments.values():
            known = self.routes_of.setdefault(each.pair, [])
            for route in each.route_pair.routes:
                if route and route not in known:
                    self.added.add((each.pair, len(known)))
                    known.append(route)
        made = {p: each for p, each in self.routes_of.items() if node in (None, *divmod(p, routes.instance.n))}
        super().__init__(routes, made, scaled=False)
        _fill(self, self._values(design))

    def keep_sharing_safe(self) -> None:
        """These are most of the rows, and no others need their variables."""
        if any(self.wanted(family, NOWHERE) for family in (*families.THETA, families.SHARING)):
            super().keep_sharing_safe()

    def _values(self, design: Design) -> _Values:
        """From what each variable means, and not from the rows, so that the rows are a check."""
        instance = self.instance
        ones = []
        for route_pair, primary_ks, backup_ks in self.assignments.values():
            p = route_pair.pair
            known = self.routes_of[route_pair.pair]
            k = primary_ks[0]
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
        self.wanted = wanted
        self.only_ks = ks
        self.assignments = assignments_of(routes, design)
        self._in_design = Counter(each.pair for each in self.assignments.values())
        route_pairs = with_route_pairs_of(self.assignments.values(), routes.candidate_route_pairs)
        super().__init__(counting, route_pairs)
        self.added = {
            (each.at.pair, each.at.route)
            for each in self.choices
            if each.route_pair not in routes.candidate_route_pairs.get(each.route_pair.pair, ())
        }
        self.start_from_rwa(list(self.assignments.values()))
        _fill(self, self._values(design))

    def useful_lightpaths(self, pair: int) -> int:
        return max(super().useful_lightpaths(pair), self._in_design[pair])

    def _values(self, design: Design) -> _Values:
        instance = self.instance
        values = _Values(float)
        throughput = _throughput(instance, design)
        values["σ", NOWHERE] = throughput
        values["ρ", NOWHERE] = 1.0
        for flow in design.flows:
            chain = tuple(self.assignments[i].pair for i in flow.lightpaths)
            source = instance.index[flow.source]
            amount = throughput * flow.amount / instance.unit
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
