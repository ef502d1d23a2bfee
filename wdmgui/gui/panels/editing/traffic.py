"""The traffic panel: the matrix, with its tools at the side, where they cost no rows."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QPushButton, QWidget

from wdmgui.formats.parsing.field_text import parse_number, written
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.fields import parse_capacity
from wdmgui.gui.panels.editing.generator import KIND_LABELS, GeneratorDialog
from wdmgui.gui.panels.editing.traffic_model import TrafficModel, set_traffic
from wdmgui.gui.widgets.actions import action, fill_menu
from wdmgui.gui.widgets.dialogs import ValueDialog
from wdmgui.gui.widgets.inputs import ChoiceField, TextField, add_row, check_box
from wdmgui.gui.widgets.layouts import form, hbox, hint, scrolling_column
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.gui.widgets.plain import run_dialog, tooltip
from wdmgui.gui.widgets.spreadsheet import SpreadsheetView
from wdmgui.network import traffic_edits
from wdmgui.network.generators import KINDS, generate
from wdmgui.network.phrases import capitalized, counted, measured, quantity
from wdmgui.network.traffic import Traffic

_FRACTIONS = "fractions of a lightpath"


class TrafficPanel(LazyPanel):
    """The traffic matrix, and the commands that generate and change it."""

    immediate = True

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self.model = TrafficModel(document, state, self)
        self.table = SpreadsheetView(
            self.model, "Double-click the canvas to add nodes. Each gets a row and a column here."
        )
        self.table.setAccessibleName("Traffic matrix")
        self.table.verticalHeader().setMaximumWidth(150)
        self.table.verticalHeader().setMinimumWidth(44)
        self._names: list[str] = []
        self._synced = Selection()
        self._syncing = False
        self._build_actions()
        hbox(self.body, self.table, self._build_tools(), stretch=self.table, spacing=0)
        self.refresh_on(self.refresh, document.network_changed, state.selection_changed, state.appearance_changed)
        self.setFocusProxy(self.table)
        self.table.selectionModel().selectionChanged.connect(self._select_demand)
        self.table.selectionModel().currentChanged.connect(self._select_demand)
        self.model.noted.connect(self._status.setText)
        document.network_changed.connect(self._enable_actions)
        self._enable_actions()
        self.refresh()

    def generate(self, kind: str = "") -> None:
        """Ask how to make up traffic, and put it in the matrix."""
        if len(self.document.network.nodes) > 1:
            dialog = GeneratorDialog(self, self.document.network, self.state.theme, self.model.symmetric, kind)
            if run_dialog(dialog):
                set_traffic(self.document, "Generate traffic", dialog.traffic)

    def minimumSizeHint(self) -> QSize:
        return QSize(360, 60)

    def refresh(self) -> None:
        self._syncing = True
        self.model.sync()
        self._fit_headers()
        self._sync_selection()
        self._syncing = False
        self._show_tools()

    def _build_actions(self) -> None:
        def change(name: str, make: Callable[[], Traffic]) -> Callable[[], None]:
            return lambda: set_traffic(self.document, name, make())

        document = self.document
        mirror = change("Mirror traffic", lambda: traffic_edits.mirrored(document.network))
        transpose = change("Transpose traffic", lambda: traffic_edits.transposed(document.network.traffic))
        self._generate = action(
            self, "&Generate Traffic…", self.generate, tip="Make up a whole matrix, or fill its empty cells"
        )
        self._changes = [
            action(self, "&Scale…", self._scale, tip="Multiply every demand by one factor"),
            action(self, "Scale to a T&otal…", self._scale_to_total, tip="Keep the proportions, and choose the sum"),
            action(self, "&Mirror", mirror, tip="Copy the amounts above the diagonal to below it"),
            action(self, "T&ranspose", transpose, tip="Reverse every demand"),
            action(self, "Clear &All Traffic", change("Clear traffic", Traffic), tip="Empty the matrix"),
        ]
        self.symmetric = action(self, "S&ymmetric Editing", checkable=True)
        self.symmetric.toggled.connect(self._set_symmetric)
        self.menu_actions: list[QAction | None] = [self._generate, None, *self._changes, None, self.symmetric]
        self.table.commands += [action(self, "&Fill Selection…", self._fill), None, *self.menu_actions]

    def _build_tools(self) -> QWidget:
        self._tools = QWidget()
        self._tools.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 24 + 60)
        column = scrolling_column(self._tools, margin=8, spacing=6)
        self._status = hint()
        self._presets = QWidget()
        self._usual = QWidget()
        grid = QGridLayout(self._presets)
        row = QHBoxLayout(self._usual)
        self.preset_buttons = {kind: QPushButton(KIND_LABELS[kind]) for kind in KINDS}
        for place, (kind, button) in enumerate(self.preset_buttons.items()):
            button.setToolTip(tooltip(KINDS[kind]))
            button.clicked.connect(partial(self._generate_at_once, kind))
            grid.addWidget(button, *divmod(place, 2))
        generate_button = QPushButton("Generate…")
        change_button = QPushButton("Change")
        generate_button.clicked.connect(self._generate.trigger)
        change_button.setMenu(fill_menu(QMenu(self), self._changes))
        row.addWidget(generate_button)
        row.addWidget(change_button)
        for buttons in (grid, row):
            buttons.setContentsMargins(0, 0, 0, 0)
            buttons.setSpacing(4)

        self.unit = ChoiceField({}, self._set_unit)
        self.capacity = TextField(self._set_capacity)
        self._form = form()
        add_row(self._form, "Unit", self.unit, "Changing the unit converts every demand, so the load stays the same.")
        add_row(self._form, "Capacity", self.capacity, "What one lightpath carries, in the traffic's unit.")
        symmetric = check_box(self.symmetric, "Symmetric editing", "Each entry is also made in the opposite direction.")
        for widget in (self._status, self._presets, self._usual):
            column.addWidget(widget)
        column.addLayout(self._form)
        column.addWidget(symmetric)
        column.addStretch()
        return self._tools

    def _enable_actions(self) -> None:
        self._generate.setEnabled(len(self.document.network.nodes) > 1)
        for change in self._changes:
            change.setEnabled(bool(self.document.network.traffic))

    def _show_tools(self) -> None:
        network = self.document.network
        traffic = network.traffic
        capacity = network.settings.lightpath_capacity
        self._tools.setVisible(len(network.nodes) > 1 and not network.exercise)
        about_to_hide = self._presets if traffic else self._usual
        if about_to_hide.isAncestorOf(self.window().focusWidget() or self):
            self.table.setFocus()  # or hiding the button would pass the focus to some other field
        self._presets.setVisible(not traffic)
        self._usual.setVisible(bool(traffic))
        summary = (
            f"{counted(len(traffic), 'demand')}, from row to column; {measured(traffic.total, network.unit)} in all"
        )
        self._status.setText(summary if traffic else "Type the traffic, or generate it:")
        unit = network.unit
        if not unit:
            unit = _FRACTIONS if capacity == 1 else "plain numbers"
        if unit != self.unit.currentData():
            self.unit.clear()
            for name in dict.fromkeys((_FRACTIONS, traffic_edits.GIGABITS, unit)):
                self.unit.addItem(name if name == network.unit else capitalized(name), name)
            self.unit.show_value(unit)
        self._form.setRowVisible(self.capacity, unit != _FRACTIONS)
        self.capacity.show_value(written(capacity))

    def _fit_headers(self) -> None:
        if self.model.names != self._names and self.model.rows:
            self._names = self.model.names
            width_of = self.table.fontMetrics().horizontalAdvance
            least = width_of("0.0008888") + 6
            for column, name in enumerate([*self._names, "Total"]):
                self.table.setColumnWidth(column, max(least, min(width_of(name) + 22, 2 * least)))
            for orientation in Qt.Orientation:
                self.model.headerDataChanged.emit(orientation, 0, self.model.rows - 1)

    def _sync_selection(self) -> None:
        selection = self.state.selection
        table = self.table
        names = self.model.names
        old = self._synced
        self._synced = selection
        current = self.model.pair_at(table.currentIndex().row(), table.currentIndex().column())
        if selection.demand and (selection.demand != current or not table.selectionModel().hasSelection()):
            table.go_to(*map(names.index, selection.demand))
        elif selection != old and not selection.demand:
            table.clearSelection()
        if selection.nodes != old.nodes:
            table.horizontalHeader().viewport().update()
            table.verticalHeader().viewport().update()

    def _select_demand(self) -> None:
        if not self._syncing and self.table.selectionModel().hasSelection():
            current = self.table.currentIndex()
            self._synced = Selection(demand=self.model.pair_at(current.row(), current.column()))
            self._syncing = True
            self.state.select(self._synced)
            self._syncing = False

    def _set_symmetric(self, symmetric: bool) -> None:
        self.model.symmetric = symmetric
        traffic = self.document.network.traffic
        if symmetric and any(traffic.get((d, s)) != amount for (s, d), amount in traffic.items()):
            self._status.setText("Some pairs differ by direction. Change ▸ Mirror evens them.")
        else:
            self._show_tools()

    def _set_unit(self, unit: str) -> None:
        if unit == _FRACTIONS:
            convert = traffic_edits.in_fractions
        elif unit == traffic_edits.GIGABITS:
            convert = traffic_edits.in_gigabits
        else:
            return
        changed = self.table.attempt(lambda: self.document.edit("Change unit", convert(self.document.network)))
        if not changed:
            self._show_tools()  # puts the former unit back in the field

    def _set_capacity(self, text: str) -> None:
        capacity = parse_capacity(text)
        self.document.edit("Change capacity", self.document.network.with_settings(lightpath_capacity=capacity))

    def _generate_at_once(self, kind: str) -> None:
        if kind == "gravity":  # it needs a total, and must say so if there are no populations
            self.generate(kind)
            return
        make = partial(generate, self.document.network, kind, symmetric=self.model.symmetric)
        self.table.attempt(lambda: set_traffic(self.document, "Generate traffic", make()))

    def _fill(self) -> None:
        cells = self.table.selected_cells()
        note = f"For the {counted(len(cells), 'selected cell')}. Typing an amount and Ctrl+Enter does the same."
        run_dialog(ValueDialog(self, "Fill Selection", "Amount", note, "", partial(self.model.enter, cells)))

    def _scale(self) -> None:
        note = "Every demand is multiplied by this, and so is the congestion."
        apply = partial(self._scale_by, traffic_edits.scaled)
        run_dialog(ValueDialog(self, "Scale Traffic", "Factor", note, "2", apply))

    def _scale_to_total(self) -> None:
        network = self.document.network
        note = f"The demands now add up to {quantity(network.traffic.total)} {network.unit}".strip() + "."
        apply = partial(self._scale_by, traffic_edits.scaled_to_total)
        run_dialog(ValueDialog(self, "Scale to a Total", "Total", note, f"{network.traffic.total:.6g}", apply))

    def _scale_by(self, scale: Callable[[Traffic, float], Traffic], text: str) -> None:
        set_traffic(
            self.document, "Scale traffic", scale(self.document.network.traffic, parse_number(text, "the number"))
        )
