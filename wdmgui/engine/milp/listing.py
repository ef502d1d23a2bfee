"""The variables and rows of a lightpath, a channel, a node or a family, filled in with a design's values."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from wdmgui.design.model import Design
from wdmgui.design.wording import cut_text, fibre_text, route_text
from wdmgui.engine.instance import Fibres, Instance
from wdmgui.engine.milp import compact, textbook
from wdmgui.engine.milp.design_values import FilledCompact, FilledTextbook
from wdmgui.engine.milp.families import SHARING, Family
from wdmgui.engine.milp.preparing import instance_with_traffic, prepared
from wdmgui.engine.milp.program import NOWHERE, At
from wdmgui.engine.milp.records import MAX_ROWS, FilledRow, Listing, Place, Side, Subject, Term
from wdmgui.engine.milp.unbuilt import PlainVariable, Row
from wdmgui.engine.paths.candidates import CandidateRoutes, link_ids
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.phrases import arrowed, listed

MOST_ROWS_OF_A_FAMILY = 40
_PAIRS_BY_WAVELENGTHS = 600
"""Going through more would take over a second."""
_TERMS_WITH_ZEROS = 4
"""A side shows variables that are 0 until it has this many terms."""
_MOST_SHARERS = 3
"""With more backups on a channel, a failure's row is shown by those that it lights."""
_MARKS = frozenset("δγθηfgv")
"""A row with one of these is about the paths or flows that it marks, and says little where it is 0."""


def listing(network: Network, design: Design, formulation: str, subject: Subject) -> Listing:
    """Only the subject's wavelengths are gone through. Raises InputError if there is no model, or it is huge."""
    if formulation == "textbook":
        routes = CandidateRoutes(instance_with_traffic(network))
        if reason := textbook.why_inexpressible(routes.instance):
            raise InputError(reason)
        scope = _Scope(routes.instance, design, subject)
        flows = len(routes.pairs) * len(routes.instance.demands)
        scope.refuse_if_huge(max(0, textbook.estimated_rows(routes) - flows), flows)
        return _Lister(FilledTextbook(routes, design, scope.wants, scope.ks, scope.node), scope).listing()
    routes, counting = prepared(network)
    scope = _Scope(routes.instance, design, subject)
    scope.refuse_if_huge(0, compact.estimated_rows(routes.instance))
    return _Lister(FilledCompact(routes, counting, design, scope.wants, scope.ks), scope).listing()


class _Scope:
    """A subject in the engine's terms: which rows are about it."""

    def __init__(self, instance: Instance, design: Design, subject: Subject) -> None:
        self._instance = instance
        self.whole = subject == Subject()
        self.channel: tuple[int, int] | None = None
        if subject.channel:
            fibre, wavelength = subject.channel
            self.channel = (instance.fibre_index[fibre], wavelength - 1)
        chosen = [design.lightpath_by_id[i] for i in subject.lightpaths if not self.channel]
        self.pairs = {instance.pair(each.source, each.target) for each in chosen}
        self.node: int | None = None
        if subject.node is not None and not self.channel and not chosen:
            self.node = instance.index[subject.node]
        self._family = subject.family if subject == Subject(family=subject.family) else None
        if chosen:
            concerned = [each for each in design.lightpaths if instance.pair(each.source, each.target) in self.pairs]
        else:
            concerned = [each for each in design.lightpaths if subject.node in (None, each.source, each.target)]
        self._channels = {
            (e, k - 1)
            for each in concerned
            for path in each.paths.values()
            for e, k in zip(instance.route(each.source, path.links), path.link_wavelengths, strict=True)
        }
        in_use = [self.channel[1]] if self.channel else sorted({k for _, k in self._channels})
        most = None if self.node is not None else max(3, _PAIRS_BY_WAVELENGTHS // instance.n**2)
        self.ks: Sequence[int] = range(instance.wavelengths) if self.whole else in_use[:most]
        self.only_on = tuple(k + 1 for k in self.ks) if len(self.ks) < len(in_use) else ()

    def refuse_if_huge(self, on_wavelengths: int, others: int) -> None:
        rows = others + on_wavelengths * len(self.ks) // self._instance.wavelengths
        if on_wavelengths and self.node is not None:
            rows = 2 * rows // self._instance.n  # only the pairs at the node are gone through
        if rows > MAX_ROWS:
            raise InputError(
                f"finding these rows would mean going through about {rows:,}, and the limit is {MAX_ROWS:,}"
            )

    def wants(self, family: Family, at: At) -> bool:
        """Whether a row may be about the subject, by its indexes alone. NOWHERE asks about any row of the family."""
        if self.channel:
            return (at.fibre, at.k) == self.channel or (at is NOWHERE and family == SHARING)
        if self.pairs:
            return at.pair is None or at.pair in self.pairs
        if self.node is not None:
            pair_with_itself = self.node * self._instance.n + self.node  # has both ends of the node
            return at.node == self.node or at.end in self._instance.ends(pair_with_itself)
        return self._family in (None, family)

    def shows(self, row: Row) -> bool:
        """Whether a row that is wanted says something of the subject in this design."""
        if self.whole or (self.channel and row.at.pair is None):
            return True
        is_about_a_channel = row.at.pair is None and row.at.failure is None
        if is_about_a_channel and (row.at.fibre, row.at.k) in self._channels:
            return True
        own = [variable for variable, _ in row.terms if not self.pairs or self.owns(variable)]
        marks = [variable for variable in own if variable.letter in _MARKS]
        return any(variable.varValue for variable in marks or own)

    def owns(self, variable: PlainVariable) -> bool:
        if variable.at.chain:
            return not self.pairs.isdisjoint(variable.at.chain)
        return variable.at.pair in self.pairs


class _Lister:
    """Puts a filled model's rows into the user's names."""

    def __init__(self, model: FilledTextbook | FilledCompact, scope: _Scope) -> None:
        self._model = model
        self._scope = scope
        self._instance = model.instance
        self._network = model.instance.network
        self._fibres = list(model.instance.fibre_index)
        self._ids = defaultdict[int | None, list[int]](list)
        for i, assignment in model.assignments.items():
            self._ids[assignment.pair].append(i)

    def listing(self) -> Listing:
        scope = self._scope
        by_family = defaultdict(list)
        for row in filter(scope.shows, self._model.kept):
            by_family[row.family].append(row)
        most = None if scope.whole else MOST_ROWS_OF_A_FAMILY
        shown = {family: sorted(rows, key=self._interest)[:most] for family, rows in by_family.items()}
        variables = dict.fromkeys(variable for rows in by_family.values() for row in rows for variable, _ in row.terms)
        fixed = self._fixed_indexes()
        return Listing(
            tuple(self._term(variable, 1.0, fixed) for variable in variables if self._is_listed(variable)),
            {family: [self._filled(row) for row in rows] for family, rows in shown.items()},
            {family: len(rows) - len(shown[family]) for family, rows in by_family.items()},
            tuple(self._route_pairs(variables)),
            scope.only_on,
            len(self._model.added),
        )

    def _fixed_indexes(self) -> At:
        """The indexes that the subject settles, which its variables need not repeat."""
        scope = self._scope
        if len(scope.pairs) == 1:
            return At(pair=min(scope.pairs))
        if scope.channel:
            fibre, k = scope.channel
            return At(fibre=fibre, k=k)
        return NOWHERE

    def _interest(self, row: Row) -> tuple[bool, bool, int]:
        """Broken rows come first, then those on the channels that most backups share."""
        excess = sum(variable.varValue * coefficient for variable, coefficient in row.terms) - row.limit
        holds = {"≤": excess, "≥": -excess, "=": abs(excess)}[row.family.relation] < 1e-5
        idle = not any(variable.varValue for variable, _ in row.terms)
        return holds, idle, -len(self._users.get((row.at.fibre, row.at.k), ()))

    @cached_property
    def _users(self) -> dict[tuple[int | None, int | None], set[int]]:
        users = defaultdict[tuple[int | None, int | None], set[int]](set)
        for i, (route_pair, primary_ks, backup_ks) in self._model.assignments.items():
            for channel in zip(route_pair.primary + route_pair.backup, primary_ks + backup_ks, strict=True):
                users[channel].add(i)
        return users

    def _is_listed(self, variable: PlainVariable) -> bool:
        scope = self._scope
        is_textbook = isinstance(self._model, FilledTextbook)
        if scope.pairs:
            return scope.owns(variable) and bool(variable.varValue or (is_textbook and variable.letter in "xy"))
        if scope.channel and is_textbook:
            return variable.at.fibre is not None and bool(variable.varValue or variable.letter == "α")
        return bool(variable.varValue)

    def _route_pairs(self, variables: Iterable[PlainVariable]) -> Iterable[str]:
        if not isinstance(self._model, FilledCompact):
            return
        chosen = [variable for variable in variables if variable.varValue and self._is_listed(variable)]
        taken = {(variable.at.pair, variable.at.route) for variable in chosen}
        for choice in self._model.choices:
            if (choice.at.pair, choice.at.route) in taken:
                primary, backup = map(self._route, choice.route_pair.routes)
                yield f"{self._indexes(choice.at, NOWHERE)}: primary {primary}, backup {backup or 'none'}"

    def _filled(self, row: Row) -> FilledRow:
        """A term goes to the side on which the formula has it."""
        left_side, right_side = row.family.sides
        left = []
        right = []
        for variable, coefficient in row.terms:
            is_negative = math.copysign(1, coefficient) < 0  # also true of -0.0
            if is_negative and (variable.letter in right_side or "−" not in left_side):
                right.append((variable, -coefficient))
            else:
                left.append((variable, coefficient))
        sharers = self._backups_on(row.at) if row.family == SHARING else []
        if sharers:
            return self._sharing(row, sharers)
        sides = self._side(left, row.at, 0.0), self._side(right, row.at, row.limit)
        return FilledRow(row.family, self._about(row.at), *sides, self._place(row))

    def _backups_on(self, at: At) -> list[int]:
        """The pairs whose backups reserve a row's channel."""
        channel = (at.fibre, at.k)
        pairs = []
        for i in self._users.get(channel, ()):
            route_pair, _, backup_ks = self._model.assignments[i]
            reserved = set(zip(route_pair.backup, backup_ks, strict=True))
            if channel in reserved:
                pairs.append(route_pair.pair)
        return sorted(pairs)

    def _sharing(self, row: Row, sharers: list[int]) -> FilledRow:
        """A term for each backup on the channel, even one that the model omits because this failure cannot light it."""
        values = {variable.at.pair: variable.varValue for variable, _ in row.terms}
        terms = tuple(Term("θ", self._indexes(At(pair), NOWHERE), values.get(pair, 0.0)) for pair in sharers)
        implied = sum(pair not in values for pair in sharers)
        left = Side(terms, len(values) + implied - len(terms), implied=implied)
        lit = [self._pair(pair) for pair in sharers if values.get(pair)]
        dark = [self._pair(pair) for pair in sharers if not values.get(pair)]
        right = Side((), 0, row.limit)
        return FilledRow(row.family, self._about(row.at), left, right, self._place(row), _lighting_text(lit, dark))

    def _side(self, terms: list[tuple[PlainVariable, float]], fixed: At, constant: float) -> Side:
        """Of the variables that are 0, those of pairs with no lightpath are folded away, unless there is no other."""
        zeros = [v for v, _ in terms if not v.varValue]
        telling = [v for v in zeros if v.at.pair in (None, fixed.pair) or v.at.pair in self._ids]
        if not telling and len(zeros) == len(terms):
            telling = zeros[:1]
        nonzero_count = len(terms) - len(zeros)
        room_for_zeros = max(0, _TERMS_WITH_ZEROS - nonzero_count)
        hidden = set(zeros) - set(telling[:room_for_zeros])
        shown = tuple(self._term(v, coefficient, fixed) for v, coefficient in terms if v not in hidden)
        return Side(shown, len(hidden), constant)

    def _term(self, variable: PlainVariable, coefficient: float, fixed: At) -> Term:
        unit = self._instance.to_congestion if variable.letter == "σ" else 1.0
        return Term(variable.letter, self._indexes(variable.at, fixed), variable.varValue / unit, coefficient * unit)

    def _indexes(self, at: At, fixed: At) -> str:
        """A variable's indexes but for those that are fixed, without spaces round the arrows."""
        names = self._instance.names
        parts = []
        own = At._make(None if value == other else value for value, other in zip(at, fixed, strict=True))
        if own.fibre is not None:
            parts.append(self._route((own.fibre,)))
        if own.failure is not None:
            parts.append(f"cut {self._instance.failures[own.failure].name}")
        if own.k is not None:
            parts.append(f"λ{own.k + 1}")
        if own.pair is not None:
            parts.append(self._pair(own.pair))
        if own.route is not None:
            parts.append(self._route_name(at))
        if own.place is not None:
            noun = "no." if at.route is None else "stretch"
            parts.append(f"{noun} {own.place + 1}")
        if own.source is not None:
            parts.append(f"from {names[own.source]}")
        if own.chain:
            source, _ = self._ends(own.chain[0])
            targets = [target for _, target in map(self._ends, own.chain)]
            parts.append(arrowed([source, *targets]))
        elif own.demand is not None:
            parts.append(f"for {self._pair(own.demand)}")
        return ", ".join(parts).replace(" → ", "→")

    def _about(self, at: At) -> str:
        names = self._instance.names
        parts = []
        if at.pair is not None:
            parts.append(f"lightpath {self._pair(at.pair)}")
        if at.route is not None:
            noun = "route pair" if isinstance(self._model, FilledCompact) else "route"
            parts.append(f"{noun} {self._route_name(at)}")
        if at.demand is not None:
            parts.append(f"demand {self._pair(at.demand)}")
        if at.source is not None:
            parts.append(f"traffic from {names[at.source]}")
        parts += self._where_and_when(at)
        if at.pin is not None:
            parts.append(f"pin {at.pin + 1}")
        return ", ".join(parts) or "the whole network"

    def _where_and_when(self, at: At) -> list[str]:
        instance = self._instance
        names = instance.names
        parts = []
        if at.node is not None:
            parts.append(f"at {names[at.node]}")
        if at.end is not None:
            verb = "leaving" if at.end < instance.n else "reaching"
            parts.append(f"{verb} {names[at.end % instance.n]}")
        if at.inside:
            parts.append(f"leaving {listed([names[u] for u in at.inside])}")
        if at.k is not None:
            where = "" if at.fibre is None else f" on {fibre_text(self._network, self._fibres[at.fibre])}"
            parts.append(f"λ{at.k + 1}{where}")
        if at.failure is not None:
            parts.append(cut_text(instance.failures[at.failure]))
        return parts

    def _place(self, row: Row) -> Place:
        instance = self._instance
        at = row.at
        pairs = [at.pair] if at.pair in self._ids else [v.at.pair for v, _ in row.terms if v.varValue]
        lightpaths = {i for pair in pairs for i in self._ids.get(pair, ())}
        if at.fibre is not None:
            users = self._users.get((at.fibre, at.k), set())
            is_crowded = len(users) > _MOST_SHARERS and at.failure is not None
            if at.pair is not None or (is_crowded and lightpaths):
                lightpaths &= users
            else:
                lightpaths = users
        nodes = at.inside or [u % instance.n for u in (at.node, at.end) if u is not None]
        return Place(
            frozenset(lightpaths),
            None if at.fibre is None or at.k is None else (self._fibres[at.fibre], at.k + 1),
            None if at.k is None else at.k + 1,
            None if at.failure is None else instance.failures[at.failure],
            frozenset(instance.names[u] for u in nodes),
            None if at.demand is None else self._ends(at.demand),
        )

    def _route_name(self, at: At) -> str:
        assert at.pair is not None and at.route is not None
        model = self._model
        mark = "*" if (at.pair, at.route) in self._model.added else ""
        if isinstance(model, FilledTextbook):
            return self._route(model.routes_of[at.pair][at.route]) + mark
        return f"o{at.route + 1}{mark}"

    def _route(self, route: Fibres) -> str:
        if not route:
            return ""
        _, start = self._fibres[route[0]]
        return route_text(self._network, start, link_ids(self._network, route))

    def _ends(self, pair: int) -> tuple[str, str]:
        u, v = divmod(pair, self._instance.n)
        return self._instance.names[u], self._instance.names[v]

    def _pair(self, pair: int) -> str:
        return arrowed(self._ends(pair))


def _lighting_text(lit: list[str], dark: list[str]) -> str:
    """What a failure does to the backups on one channel, given their lightpaths' names."""
    if not lit:
        return "lights no backup here"
    noun = "backups" if len(lit) > 1 else "backup"
    if not dark:
        return f"lights the {noun} of {listed(lit)}"
    return f"lights the {noun} of {listed(lit)}, not of {listed(dark, 'or', 3)}"
