"""The Schemes panel: what each way of surviving a cut costs on this design's primaries."""

from dataclasses import replace
from functools import partial
from operator import itemgetter

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QBoxLayout, QGridLayout, QLabel, QPushButton, QWidget

from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.fields import parse_number, written
from wdmgui.gui.widgets.inputs import TextField
from wdmgui.gui.widgets.layouts import hbox, hint, scrolling_column
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.table import Column, Table
from wdmgui.network import checks
from wdmgui.schemes.figures import CONSTANT_LABELS, LARGEST_CONSTANT, footnotes, side_by_side
from wdmgui.schemes.model import SCHEMES

_NAMES = {scheme.title: name for name, scheme in SCHEMES.items()}
_FIGURES = len(side_by_side([])) - 1
_UNPROTECTED = 3  # the figure's place in the table


class SchemesPanel(LazyPanel):
    """A row for each scheme, which suits the low dock; or, `upright`, a column for each, which suits a screen."""

    def __init__(self, document: Document, state: ViewState, *, upright: bool = False) -> None:
        super().__init__(document, state)
        self._comparison, self._upright = Comparison.of(state), upright
        self._schemes = self._comparison.schemes
        self._cells: list[list[str]] = []
        places = range(1, 1 + (len(SCHEMES) if upright else _FIGURES))
        columns = [Column("", itemgetter(n), numeric=True, foreground=partial(self._colour, n)) for n in places]
        self.table = Table("Schemes", [Column("", itemgetter(0)), *columns])
        self.table.horizontalHeader().setSectionsClickable(False)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)  # the whole panel scrolls
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        if upright:
            self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
            self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.picked.connect(self._pick)
        self.watch = QPushButton("Side by Side")
        self.watch.setToolTip("Watch the two marked schemes recover from a cut. Click a row to bring in another.")
        self.watch.clicked.connect(lambda: self._comparison.show(self._comparison.scheme_pair))
        self.again = QPushButton("Compare Again")
        self.again.clicked.connect(self._schemes.retry)
        self.fields = {name: TextField(partial(self._set_constant, name)) for name in CONSTANT_LABELS}
        self.notes = hint()
        self._lay_out()
        self.refresh_on(self._fill, document.design_changed, self._schemes.changed, state.appearance_changed)
        self.refresh_on(self._mark, document.design_changed, self._comparison.changed)

    def _lay_out(self) -> None:
        grid = QGridLayout(constants := QWidget())
        grid.setContentsMargins(0, 0, 0, 0)
        self._rows: dict[str, tuple[QWidget, ...]] = {}
        for place, (name, (text, unit)) in enumerate(CONSTANT_LABELS.items()):
            self._rows[name] = label, field, _ = QLabel(text), self.fields[name], QLabel(unit)
            label.setBuddy(field)
            field.setAccessibleName(f"{text}, {unit}")
            field.setAlignment(Qt.AlignmentFlag.AlignRight)
            if self._upright:
                grid.addWidget(label, 2 * place, 0, 1, 2)
            for step, widget in enumerate(self._rows[name][self._upright :]):
                grid.addWidget(widget, *((2 * place + 1, step) if self._upright else (0, 4 * place + step)))
            if not self._upright:
                grid.setColumnStretch(4 * place + 3, 1)
        column = scrolling_column(self.body, margin=12 if self._upright else 4, spacing=12 if self._upright else 4)
        if self._upright:
            grid.setRowStretch(2 * len(CONSTANT_LABELS), 1)
            hbox(both := QWidget(), self.table, constants, stretch=self.table, spacing=20)
            both.layout().setAlignment(self.table, Qt.AlignmentFlag.AlignTop)  # type: ignore[union-attr]
        else:
            hbox(both := QWidget(), self.watch, constants, stretch=constants, spacing=12)
            column.addWidget(self.table)
        column.addWidget(both)
        column.addWidget(self.notes)
        column.addStretch()
        QBoxLayout(QBoxLayout.Direction.BottomToTop, self.notice).addWidget(
            self.again, 0, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter
        )

    def _fill(self) -> None:
        schemes, network = self._schemes, self.document.network
        schemes.request()
        waiting = "" if schemes.results else schemes.problem or "Planning four schemes, and playing every failure…"
        self.show_notice(self.why_empty("four ways to survive a cut") or waiting)
        self.again.setVisible(bool(schemes.problem))
        if not schemes.results:
            return
        self._cells = side_by_side(schemes.figures)
        titles, *rows = self._cells if self._upright else map(list, zip(*self._cells, strict=True))
        table, metrics = self.table, self.table.fontMetrics()
        table.set_titles([_in_two_lines(title.replace(" after a cut", "")) for title in titles])
        table.verticalHeader().setDefaultSectionSize(round(metrics.height() * (1.7 if self._upright else 1.3)))
        table.set_rows(rows)
        header = table.horizontalHeader()
        for place in range(1, header.count()):
            header.setSectionResizeMode(place, header.ResizeMode.Stretch if self._upright else header.ResizeMode.Fixed)
        header.setStretchLastSection(False)
        table.setMinimumWidth(
            sum(map(header.sectionSizeHint, range(header.count()))) if self._upright else header.length()
        )
        table.setFixedHeight(header.sizeHint().height() + table.verticalHeader().length())
        measured = all(link.km is not None for link in network.links)
        for name, field in self.fields.items():
            field.show_value(written(getattr(schemes.constants, name)))
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("0000") + 14)
        for widget in self._rows["unknown_link_km"]:
            widget.setVisible(not measured)
        self.notes.setText("\n".join(footnotes(network, schemes.results, None)))

    def _colour(self, place: int, row: list[str]) -> QColor | None:
        is_count = row[0] == self._cells[_UNPROTECTED][0] if self._upright else place == _UNPROTECTED
        return QColor(self.state.theme.danger) if is_count and row[place] != "0" else None

    def _mark(self) -> None:
        self.table.mark(lambda row: _NAMES.get(row[0]) in self._comparison.scheme_pair, reveal=False)

    def _pick(self, rows: list[list[str]]) -> None:
        """A scheme that is not yet on show comes in on the right, and the one that was there moves left."""
        pair = self._comparison.scheme_pair
        for name in (_NAMES[row[0]] for row in rows if _NAMES[row[0]] not in self._comparison.scheme_pair):
            pair = (pair[1], name)
        self._comparison.show(pair)
        self.invalidate(self._mark)

    def _set_constant(self, name: str, text: str) -> None:
        label, unit = CONSTANT_LABELS[name]
        value = checks.number(parse_number(text, label.lower(), unit), label.lower(), 0, LARGEST_CONSTANT)
        self._schemes.set_constants(replace(self._schemes.constants, **{name: value}))
        self.fields[name].show_value(written(value))


def _in_two_lines(title: str) -> str:
    """Broken at the space nearest its middle."""
    spaces = [place for place, letter in enumerate(title) if letter == " "]
    middle = min(spaces, key=lambda place: abs(2 * place - len(title)), default=0)
    return f"{title[:middle]}\n{title[middle + 1 :]}" if middle else title
