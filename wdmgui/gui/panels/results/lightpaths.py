"""The table of lightpaths."""

from collections.abc import Sequence

from PySide6.QtGui import QColor

from wdmgui.design.model import Lightpath
from wdmgui.design.text.details import along_text, wavelengths_along
from wdmgui.design.wording import via_text
from wdmgui.gui.model.scope import pinned_lightpaths, related_lightpaths
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.panels.results.linked_table import LinkedTable
from wdmgui.gui.widgets.table import Column, natural, number_column
from wdmgui.network.model import route_km
from wdmgui.network.phrases import percent


class LightpathsPanel(LinkedTable):
    """Lists each lightpath's load, primary and backup."""

    noun, selects = "lightpath", "lightpaths"

    def columns(self) -> Sequence[Column]:
        return [
            number_column("No.", lambda p: p.id, self._number_text),
            Column("From", lambda p: p.source, key=lambda p: natural(p.source)),
            Column("To", lambda p: p.target, key=lambda p: natural(p.target)),
            self.outage_column(lambda p: (p.id,)),
            number_column("Load", self._load),
            number_column(
                "Full",
                self._fullness,
                percent,
                foreground=lambda p: QColor(self.state.theme.danger) if self._fullness(p) > 1 + 1e-9 else None,
                hint="The load as a share of the lightpath capacity",
            ),
            *self._path_columns("primary"),
            *self._path_columns("backup"),
            Column(
                "Shares with",
                lambda p: ", ".join(map(str, self.solved.use.sharers(p.id))),
                key=lambda p: len(self.solved.use.sharers(p.id)),
                hint="The lightpaths whose backups share a channel with this one's",
                elastic=True,
            ),
        ]

    def rows(self, narrowed_to: Selection, filters: Filters) -> Sequence[Lightpath]:
        rows: Sequence[Lightpath] = self.solved.design.lightpaths
        if narrowed_to:
            related = related_lightpaths(self.solved, narrowed_to)
            rows = [p for p in rows if p.id in related]
        return rows if filters == Filters() else [p for p in rows if filters.shows(p)]

    def selection_of(self, rows: list[Lightpath]) -> Selection:
        return Selection(lightpaths=frozenset(p.id for p in rows))

    def is_selected(self, row: Lightpath) -> bool:
        return row.id in self.state.selection.lightpaths

    def _number_text(self, i: float) -> str:
        return f"pinned  {i}" if i in pinned_lightpaths(self.solved) else str(i)

    def _load(self, lightpath: Lightpath) -> float:
        return self.solved.design.loads[lightpath.id]

    def _fullness(self, lightpath: Lightpath) -> float:
        return self._load(lightpath) / self.solved.network.settings.lightpath_capacity

    def _path_columns(self, role: str) -> list[Column]:
        def wavelengths(p: Lightpath) -> list[int]:
            return wavelengths_along(p.paths[role]) if role in p.paths else []

        def links(p: Lightpath) -> tuple[str, ...]:
            return p.paths[role].links if role in p.paths else ()

        def km(p: Lightpath) -> float:
            """0 unless each link has a length."""
            network = self.solved.network
            if any(network.link_by_id[link].km is None for link in links(p)):
                return 0
            return route_km(network, links(p))

        return [
            Column(
                "λ",
                lambda p: along_text(getattr(p, role)) if links(p) else "",
                key=wavelengths,
                swatch=lambda p: [self.state.theme.wavelength(k) for k in wavelengths(p)],
                hint=f"The wavelength of the {role}; several, where it converts",
            ),
            Column(
                role.capitalize(),
                lambda p: via_text(self.solved.network, p.source, links(p)) if links(p) else "none",
                key=lambda p: len(links(p)),
                hint=f"The route of the {role}; sorts by its number of links",
                elastic=True,
            ),
            number_column(
                "km", km, lambda length: f"{length:,.0f}" if length else "", hint=f"The length of the {role}"
            ),
        ]
