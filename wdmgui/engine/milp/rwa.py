"""The rows of RWA with SBPP: a binary per route pair, segment between converters, and wavelength."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

from wdmgui.engine.instance import Instance, Wavelengths, bits
from wdmgui.engine.milp import families
from wdmgui.engine.milp.program import At, Program, Variable, is_set, minus, plus
from wdmgui.engine.paths.candidates import RoutePair
from wdmgui.engine.rwa.assignment import Assignment, RwaSolution


class Choice(NamedTuple):
    """The binaries of one route pair: for each fibre of a path, one per wavelength. A segment's fibres share theirs."""

    label: str
    at: At
    route_pair: RoutePair
    primary: list[list[Variable]]
    backup: list[list[Variable]]


class _Case(NamedTuple):
    """When backups are lit. Those that are lit in the same case cannot share a channel."""

    suffix: str = ""
    """Ends the names of the case's rows."""
    failure: int | None = None


_ByWavelength = Sequence[Variable] | Mapping[int, Variable]


class RwaModel(Program):
    """Channels and transceivers in every failure, for the route pairs that are declared."""

    def __init__(self, title: str, instance: Instance) -> None:
        super().__init__(title, instance)
        self.choices: list[Choice] = []
        self.spare: dict[tuple[int, int], Variable] = {}
        """By fibre and wavelength, whether the channel is spare. Only `count_channels` declares these."""

    @property
    def rwa(self) -> RwaSolution:
        rwa = []
        for _, _, route_pair, primary, backup in self.choices:
            primaries = _chosen_wavelengths(primary)
            backups = _chosen_wavelengths(backup)
            # On a bridge, a backup may ride the primary of its own lightpath only, so equal wavelengths are paired.
            together = {ks[0] for ks in primaries} & {ks[0] for ks in backups}
            for paths in (primaries, backups):
                paths.sort(key=lambda ks: (ks[0] not in together, ks))
            rwa += [Assignment(route_pair, *ks) for ks in zip(primaries, backups or repeat(()), strict=False)]
        return rwa

    def choose_route_pairs(
        self, pair: int, route_pairs: Sequence[RoutePair], lightpaths: Sequence[Variable], most: int
    ) -> None:
        """Σo Σk x(p,o,k) = b(p), and Σ x = 1 over the route pairs that keep one pin."""
        by_pin = defaultdict[int | None, list[Variable]](list)
        name = self.names.pair(pair)
        first = len(self.choices)
        for route_pair in route_pairs:
            apart = serves_one_lightpath(self.instance, route_pair)
            for _ in range(most if apart and route_pair.pin is None else 1):
                number = len(self.choices) - first
                choice = self.declare(f"{name}_o{number + 1}", route_pair, number)
                by_pin[route_pair.pin] += choice.primary[0]
                if apart:
                    self.row(families.ONCE, choice.label, choice.at, plus(choice.primary[0]), 1)
        everything = (variable for variables in by_pin.values() for variable in variables)
        self.row(families.PRIMARY, name, At(pair), plus(everything) + minus(lightpaths), 0)
        for pin, variables in by_pin.items():
            if pin is not None:
                self.row(families.PIN, str(pin + 1), At(pair, pin=pin), plus(variables), 1)

    def declare(self, label: str, route_pair: RoutePair, number: int = 0) -> Choice:
        """Σk x(p,o,k) = Σk y(p,o,k), and the same for each further segment. A pin's other wavelengths are 0."""
        instance = self.instance
        choice = Choice(label, At(route_pair.pair, number), route_pair, [], [])
        self.choices.append(choice)
        primary, backup = map(self.names.route, route_pair.routes)
        self.legend.append(f"{label}: primary {primary}; backup {backup}")
        stated = ((), ()) if route_pair.pin is None else instance.pins[route_pair.pin].wavelengths
        for letter, route, path, ks in zip("xy", route_pair.routes, choice[3:], stated, strict=True):
            for i, segment in enumerate(instance.segments(route)):
                name, place = (f"{letter}{i + 1}_{label}", i) if i else (f"{letter}_{label}", None)
                variables = [
                    self.binary(f"{name}_k{k + 1}", letter, At(route_pair.pair, number, k=k, place=place))
                    for k in range(instance.wavelengths)
                ]
                path.extend([variables] * len(route[segment]))
                if variables is not choice.primary[0]:
                    self.row(families.WHOLE, name, choice.at, plus(choice.primary[0]) + minus(variables), 0)
                if ks:
                    others = plus(x for k, x in enumerate(variables) if k != ks[segment.start])
                    self.row(families.PINNED_WAVELENGTH, name, choice.at, others, 0)
        return choice

    def share_channels(self) -> None:
        """Per fibre, wavelength and failure: the primaries there + the backups that this failure lights ≤ 1."""
        working, lit = self._paths_on_fibres()
        for fibre, name in enumerate(self.names.fibres):
            cases = lit[fibre] or {_Case(): []}
            for case, backups in cases.items():
                for k in self.ks:
                    users = plus(path[k] for path in working[fibre] + backups)
                    at = At(fibre=fibre, k=k, failure=case.failure)
                    self.row(families.CHANNEL, f"{name}_k{k + 1}{case.suffix}", at, users, 1)

    def count_channels(self) -> list[tuple[Variable, float]]:
        """In place of `share_channels`: primaries + α ≤ 1, and lit backups ≤ α. Returns all channels, as terms."""
        working, lit = self._paths_on_fibres()
        channels = []
        for fibre, name in enumerate(self.names.fibres):
            for k in self.ks:
                label = f"{name}_k{k + 1}"
                at = At(fibre=fibre, k=k)
                spare = self.binary(f"alpha_{label}", "α", at)
                self.spare[fibre, k] = spare
                taken = plus([*(path[k] for path in working[fibre]), spare])
                self.row(families.WORKING_OR_SPARE, label, at, taken, 1)
                channels += taken
                for case, backups in lit[fibre].items():
                    terms = plus(path[k] for path in backups) + minus([spare])
                    self.row(families.LIT_IF_SPARE, label + case.suffix, at._replace(failure=case.failure), terms, 0)
        return channels

    def _paths_on_fibres(self) -> tuple[dict[int, list[_ByWavelength]], dict[int, dict[_Case, list[_ByWavelength]]]]:
        """For each fibre, the variables of the primaries over it; and those of the backups, by when they are lit."""
        working: dict[int, list[_ByWavelength]] = defaultdict(list)
        lit: dict[int, dict[_Case, list[_ByWavelength]]] = defaultdict(dict)
        for choice in self.choices:
            for fibre, variables in zip(choice.route_pair.primary, choice.primary, strict=True):
                working[fibre].append(variables)
            cases = self._cases_that_light(choice)
            for fibre, backup in self._backup_channels(choice):
                for case in cases:
                    lit[fibre].setdefault(case, []).append(backup)
        return working, lit

    def _cases_that_light(self, choice: Choice) -> list[_Case]:
        if self.instance.dedicated:
            return [_Case()]
        if not choice.route_pair.lit:  # a pinned backup that no failure lights must only avoid primaries
            return [_Case(f"_{choice.label}")]
        return [_Case(f"_{self.names.failures[failure]}", failure) for failure in bits(choice.route_pair.lit)]

    def _backup_channels(self, choice: Choice) -> Iterator[tuple[int, _ByWavelength]]:
        """On a bridge, a backup needs a channel of its own only on another wavelength than its primary: v ≥ y − x."""
        primary_on = dict(zip(choice.route_pair.primary, choice.primary, strict=True))
        for fibre, backup in zip(choice.route_pair.backup, choice.backup, strict=True):
            if fibre not in primary_on:
                yield fibre, backup
                continue
            apart = {}
            for k in self.ks:
                name = f"{choice.label}_{self.names.fibres[fibre]}_k{k + 1}"
                at = choice.at._replace(fibre=fibre, k=k)
                apart[k] = self.continuous(f"v_{name}", "v", at)
                self.row(families.RIDE, name, at, plus([backup[k]]) + minus([primary_on[fibre][k], apart[k]]), 0)
            yield fibre, apart

    def count_transceivers(self) -> None:
        """Per end, wavelength and failure: the surviving primaries + the backups that take over ≤ T."""
        instance = self.instance
        at_end = defaultdict(list)
        for choice in self.choices:
            for end in instance.ends(choice.route_pair.pair):
                at_end[end].append(choice)
        for end, choices in at_end.items():
            fibre = -1 if end >= instance.n else 0
            lighting = sorted({failure for choice in choices for failure in bits(choice.route_pair.lit)})
            for k in self.ks:
                limit = instance.transceivers[end][k]
                if limit >= instance.fibres_at[end]:
                    continue
                name = f"{self.names.end(end)}_k{k + 1}"
                at_rest = plus(each.primary[fibre][k] for each in choices)
                self.row(families.TRANSCEIVERS, name, At(k=k, end=end), at_rest, limit)
                for failure in lighting:
                    users = [each.primary[fibre][k] for each in choices if not each.route_pair.hit >> failure & 1]
                    users += [each.backup[fibre][k] for each in choices if each.route_pair.lit >> failure & 1]
                    label = f"{name}_{self.names.failures[failure]}"
                    at = At(k=k, failure=failure, end=end)
                    self.row(families.TRANSCEIVERS, label, at, plus(users), limit)


def serves_one_lightpath(instance: Instance, route_pair: RoutePair) -> bool:
    """One set of binaries serves parallel lightpaths, unless it would hide whose primary a backup rides."""
    return bool(instance.converters and set(route_pair.primary) & set(route_pair.backup))


def _chosen_wavelengths(path: list[list[Variable]]) -> list[Wavelengths]:
    """The wavelengths of each lightpath that takes this route."""
    return list(
        zip(*([k for k, variable in enumerate(on_fibre) if is_set(variable)] for on_fibre in path), strict=True)
    )
