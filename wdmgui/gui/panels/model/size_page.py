"""How large the model is, and how it grows with wavelengths and nodes."""

from collections.abc import Sequence

from wdmgui.engine.milp.records import MAX_ROWS, Growth
from wdmgui.engine.model_worker import count_growth
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.studies.query import Query
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.model.page import TextPage
from wdmgui.gui.panels.model.shown_model import ShownModel, asked
from wdmgui.gui.panels.results.summary_page import heading, paragraph
from wdmgui.gui.widgets.layouts import vbox


class SizePage(TextPage):
    """The totals, and a table for each thing that is varied."""

    def __init__(self, document: Document, state: ViewState, model: ShownModel) -> None:
        super().__init__(document, state, model, "Size of the model")
        self._growth = Query(document.jobs, self)
        vbox(self.body, self.text)
        self.refresh_on(self.draw, self._growth.changed)

    def html(self) -> str:
        counts = self.model.counts
        formulation = self.model.formulation
        if not counts.value:
            return self.problem(counts.problem) if counts.problem else self.muted("Counting…")
        words = paragraph(f"{counts.value.size}.", "font-weight: bold") + paragraph(formulation.growth)
        growth = asked(self._growth, count_growth, self.model.network, formulation.name)
        if growth.value is None:
            return words + (self.problem(growth.problem) if growth.problem else self.muted("Counting…"))
        if any(each.size.rows > MAX_ROWS for each in growth.value):
            words += paragraph(f"Over {MAX_ROWS:,} rows, a model is not built.", f"color: {self.state.theme.warning}")
        by_wavelengths = self._table("This network", "wavelengths", growth.value)
        by_nodes = self._table("Meshes with these settings and traffic everywhere", "nodes", growth.value)
        return words + by_wavelengths + by_nodes

    def _table(self, title: str, varied: str, growth: Sequence[Growth]) -> str:
        theme = self.state.theme
        now = ("wavelengths", self.model.network.settings.wavelengths)

        def line(cells: Sequence[str], style: str, background: str) -> str:
            html = "".join(f'<td align="right" width="25%" style="{style}">{cell}</td>' for cell in cells)
            return f'<tr bgcolor="{background}">{html}</tr>'

        html = line([varied, "binaries", "continuous", "rows"], f"color: {theme.muted}", theme.panel)
        for each in (each for each in growth if each.varied == varied):
            colour = theme.warning if each.size.rows > MAX_ROWS else theme.text
            weight = "bold" if (each.varied, each.amount) == now else "normal"
            style = f"color: {colour}; font-weight: {weight}"
            html += line([f"{number:,}" for number in (each.amount, *each.size)], style, theme.canvas)
        title = heading(theme, title)
        return f'{title}<table width="100%" cellspacing="0" cellpadding="1">{html}</table>'
