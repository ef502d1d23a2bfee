"""The rows of RWA with SBPP: a binary per route pair, segment between converters, and wavelength."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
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


class RwaModel(Program):
    """Channels and transceivers in every failure, for the route pairs that are declared."""

    def __init__(self, title: str, instance: Instance) -> None:
        super().__init__(title, instance)
        self.choices: list[Choice] = []

    @property
    def rwa(self) -> RwaSolution:
        rwa = []
        for _, _, route_pair, primary, backup in self.choices:
            primaries, backups = _chosen_wavelengths(primary), _chosen_wavelengths(backup)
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
        by_pin, name, first = defaultdict[int | None, list[Variable]](list), self.names.pair(pair), len(self.choices)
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
        instance, choice = self.instance, Choice(label, At(route_pair.pair, number), route_pair, [], [])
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
                path += [variables] * len(route[segment])
                if variables is not choice.primary[0]:
                    self.row(families.WHOLE, name, choice.at, plus(choice.primary[0]) + minus(variables), 0)
                if ks:
                    others = plus(x for k, x in enumerate(variables) if k != ks[segment.start])
                    self.row(families.PINNED_WAVELENGTH, name, choice.at, others, 0)
        return choice

    def share_channels(self) -> None:
        """Per fibre, wavelength and failure: the primaries there + the backups that this failure lights ≤ 1."""
        working, lit = defaultdict(list), defaultdict[int, dict[tuple[str, int | None], list[list[Variable]]]](dict)
        for choice in self.choices:
            for fibre, variables in zip(choice.route_pair.primary, choice.primary, strict=True):
                working[fibre].append(variables)
            # Backups with the same key cannot share. A pinned one that no failure lights must only avoid primaries.
            keys: list[tuple[str, int | None]] = [
                (f"_{self.names.failures[f]}", f) for f in bits(choice.route_pair.lit)
            ]
            keys = [("", None)] if self.instance.dedicated else keys or [(f"_{choice.label}", None)]
            for fibre, variables in self._backup_channels(choice):
                for key in keys:
                    lit[fibre].setdefault(key, []).append(variables)
        for fibre, name in enumerate(self.names.fibres):
            for (when, failure), backups in (lit[fibre] or {("", None): []}).items():
                for k in self.ks:
                    users = plus(x[k] for x in working[fibre] + backups)
                    self.row(
                        families.CHANNEL, f"{name}_k{k + 1}{when}", At(fibre=fibre, k=k, failure=failure), users, 1
                    )

    def _backup_channels(self, choice: Choice) -> Iterator[tuple[int, list[Variable]]]:
        """On a bridge, a backup needs a channel of its own only on another wavelength than its primary: v ≥ y − x."""
        primary_on = dict(zip(choice.route_pair.primary, choice.primary, strict=True))
        for fibre, backups in zip(choice.route_pair.backup, choice.backup, strict=True):
            if fibre not in primary_on:
                yield fibre, backups
                continue
            apart = []
            for k, (primary, backup) in enumerate(zip(primary_on[fibre], backups, strict=True)):
                name, at = f"{choice.label}_{self.names.fibres[fibre]}_k{k + 1}", choice.at._replace(fibre=fibre, k=k)
                apart.append(self.continuous(f"v_{name}", "v", at))
                self.row(families.RIDE, name, at, plus([backup]) + minus([primary, apart[-1]]), 0)
            yield fibre, apart

    def count_transceivers(self) -> None:
        """Per end, wavelength and failure: the surviving primaries + the backups that take over ≤ T."""
        instance, at_end = self.instance, defaultdict(list)
        for choice in self.choices:
            for end in instance.ends(choice.route_pair.pair):
                at_end[end].append(choice)
        for end, choices in at_end.items():
            fibre = -1 if end >= instance.n else 0
            lighting = sorted({failure for choice in choices for failure in bits(choice.route_pair.lit)})
            for k in self.ks:
                if (limit := instance.transceivers[end][k]) >= instance.fibres_at[end]:
                    continue
                name, at_rest = f"{self.names.end(end)}_k{k + 1}", plus(each.primary[fibre][k] for each in choices)
                self.row(families.TRANSCEIVERS, name, At(k=k, end=end), at_rest, limit)
                for failure in lighting:
                    users = [each.primary[fibre][k] for each in choices if not each.route_pair.hit >> failure & 1]
                    users += [each.backup[fibre][k] for each in choices if each.route_pair.lit >> failure & 1]
                    label, at = f"{name}_{self.names.failures[failure]}", At(k=k, failure=failure, end=end)
                    self.row(families.TRANSCEIVERS, label, at, plus(users), limit)


def serves_one_lightpath(instance: Instance, route_pair: RoutePair) -> bool:
    """One set of binaries serves parallel lightpaths, unless it would hide whose primary a backup rides."""
    return bool(instance.converters and set(route_pair.primary) & set(route_pair.backup))


def _chosen_wavelengths(path: list[list[Variable]]) -> list[Wavelengths]:
    """The wavelengths of each lightpath that takes this route."""
    return list(
        zip(*([k for k, variable in enumerate(on_fibre) if is_set(variable)] for on_fibre in path), strict=True)
    )
