"""The table of flows."""

from collections.abc import Sequence

from PySide6.QtWidgets import QAbstractItemView

from wdmgui.design.model import Flow, OpticalPath
from wdmgui.design.text.details import along_text, wavelengths_along
from wdmgui.design.wording import chain_text
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.scope import related_lightpaths
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.results.linked_table import LinkedTable
from wdmgui.gui.widgets.table import Column, natural, number_column
from wdmgui.network.phrases import percent


class FlowsPanel(LinkedTable):
    """Lists how each demand travels over lightpaths."""

    noun, selects = "flow", "demand"

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)

    def columns(self) -> Sequence[Column]:
        return [
            Column("From", lambda f: f.source, key=lambda f: natural(f.source)),
            Column("To", lambda f: f.target, key=lambda f: natural(f.target)),
            self.outage_column(lambda f: f.lightpaths),
            number_column("Amount", lambda f: f.amount),
            number_column("Of demand", self._share, percent, hint="A demand may be split into several flows"),
            number_column("Hops", lambda f: len(f.lightpaths)),
            Column(
                "Path",
                lambda f: chain_text(self.solved.design, f),
                key=lambda f: (len(f.lightpaths), f.source, f.target),
                hint="The nodes at which the flow changes from one lightpath to the next",
                elastic=True,
            ),
            Column(
                "Wavelengths",
                lambda f: ", ".join(map(along_text, self._primaries(f))),
                key=self._wavelengths,
                swatch=lambda f: tuple(map(self.state.theme.wavelength, self._wavelengths(f))),
                hint="The wavelength of each hop's primary",
                elastic=True,
            ),
            Column("Lightpaths", lambda f: ", ".join(map(str, f.lightpaths)), key=lambda f: f.lightpaths, elastic=True),
        ]

    def rows(self, narrowed_to: Selection, filters: Filters) -> Sequence[Flow]:
        design = self.solved.design
        rows: Sequence[Flow] = design.flows
        if narrowed_to:
            related = related_lightpaths(self.solved, narrowed_to)
            rows = [flow for flow in rows if not related.isdisjoint(flow.lightpaths)]
        if filters != Filters():
            shown = {p.id for p in design.lightpaths if filters.shows(p)}
            rows = [flow for flow in rows if not shown.isdisjoint(flow.lightpaths)]
        return rows

    def selection_of(self, rows: list[Flow]) -> Selection:
        return Selection(demand=(rows[0].source, rows[0].target) if rows else None)

    def is_selected(self, row: Flow) -> bool:
        return (row.source, row.target) == self.state.selection.demand

    def _share(self, flow: Flow) -> float:
        return flow.amount / self.solved.network.traffic[flow.source, flow.target]

    def _wavelengths(self, flow: Flow) -> list[int]:
        return [k for path in self._primaries(flow) for k in wavelengths_along(path)]

    def _primaries(self, flow: Flow) -> list[OpticalPath]:
        return [self.solved.design.lightpath_by_id[i].primary for i in flow.lightpaths]
