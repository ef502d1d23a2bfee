"""The size of each formulation, family by family, from going through the model's own code."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from wdmgui.engine.instance import Instance
from wdmgui.engine.milp import compact, textbook
from wdmgui.engine.milp.families import Family
from wdmgui.engine.milp.preparing import instance_with_traffic, prepared
from wdmgui.engine.milp.program import NOWHERE, At
from wdmgui.engine.milp.records import MAX_ROWS, Counts, Growth, Size
from wdmgui.engine.milp.unbuilt import PlainVariable, Row, Unbuilt
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.request import MAX_WAVELENGTHS, NoDesignError
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.patterns import random_mesh
from wdmgui.network.traffic import Traffic

_NODE_COUNTS = (4, 6, 8, 12, 16)


class _Counted(Unbuilt):
    """Wavelengths with the same transceivers have the same rows, so only the first of each kind is gone through."""

    def __init__(self, title: str, instance: Instance) -> None:
        self._alike = _alike_wavelengths(instance)
        self.only_ks = list(self._alike)
        super().__init__(title, instance)
        self._binaries = 0
        self._continuous = 0
        self._rows = Counter[Family]()

    @property
    def tally(self) -> Counts:
        return Counts(Size(self._binaries, self._continuous, self._rows.total()), dict(self._rows))

    def binary(self, name: str, letter: str = "", at: At = NOWHERE) -> PlainVariable:
        self._binaries += self._stands_for(at)
        return super().binary(name, letter, at)

    def continuous(self, name: str, letter: str = "", at: At = NOWHERE, most: float | None = None) -> PlainVariable:
        self._continuous += self._stands_for(at)
        return super().continuous(name, letter, at)

    def take(self, row: Row) -> None:
        self._rows[row.family] += self._stands_for(row.at)

    def _stands_for(self, at: At) -> int:
        return 1 if at.k is None else self._alike[at.k]


class _CountedTextbook(textbook.TextbookModel, _Counted):
    pass


class _CountedCompact(compact.CompactModel, _Counted):
    pass


def count(network: Network, formulation: str) -> Counts:
    """Raises InputError or NoDesignError where the network has no such model, or it is too large to go through."""
    if formulation == "textbook":
        routes = CandidateRoutes(instance_with_traffic(network))
        if reason := textbook.why_inexpressible(routes.instance):
            raise InputError(reason)
        instance = routes.instance
        flows = len(routes.pairs) * len(instance.demands)
        _refuse_if_huge(formulation, instance, textbook.estimated_rows(routes), flows)
        return _CountedTextbook(routes, textbook.candidates_by_pair(routes), scaled=False).tally
    routes, counting = prepared(network)
    instance = routes.instance
    _refuse_if_huge(formulation, instance, compact.estimated_rows(instance), len(routes.pairs) * instance.n)
    return _CountedCompact(counting, routes.candidate_route_pairs).tally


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
    mesh = random_mesh(nodes)
    settings = replace(network.settings, reach_km=None, pinned_only=False, min_load=0)
    amount = settings.lightpath_capacity * min(settings.max_load, 1) / nodes**3  # so little that it always fits
    traffic = Traffic({(a, b): amount for a in mesh.node_by_id for b in mesh.node_by_id if a != b})
    return replace(mesh, settings=settings, traffic=traffic)


def _alike_wavelengths(instance: Instance) -> Counter[int]:
    """For the first wavelength of each kind, how many there are of that kind."""
    first_with: dict[tuple[int, ...], int] = {}
    alike = Counter[int]()
    for k, transceivers in enumerate(zip(*instance.transceivers, strict=True)):
        alike[first_with.setdefault(transceivers, k)] += 1
    return alike


def _refuse_if_huge(formulation: str, instance: Instance, rows: int, flows: int) -> None:
    """Both figures are estimates. The flows are among the rows, and do not depend on the wavelengths."""
    per_wavelength = (rows - flows) // instance.wavelengths
    if flows + per_wavelength * len(_alike_wavelengths(instance)) > MAX_ROWS:
        raise InputError(f"the {formulation} model has about {rows:,} rows, which is too many to count or to build")
