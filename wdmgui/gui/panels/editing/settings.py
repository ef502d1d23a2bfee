"""The settings panel: what is selected, the rules of the design, how to search for it, and the network's name."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QFormLayout, QPlainTextEdit, QSizePolicy, QWidget

from wdmgui.engine.runtime.request import Options
from wdmgui.formats.parsing.field_text import NO_LIMIT, parse_limit, parse_number, written
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing.fields import parse_capacity
from wdmgui.gui.panels.editing.properties import Properties
from wdmgui.gui.panels.editing.setting_help import CHOICE_LABELS, HELP
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.dialogs import LARGEST_SEED
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import ChoiceField, CountField, TextField, add_row, asks_for_history, check_box
from wdmgui.gui.widgets.layouts import Collapsible, form, heading, hint, scrolling_column
from wdmgui.gui.widgets.lazy_panel import LazyPanel
from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.settings import objective_of

_EVERYDAY = ("max_load", "failures", "transceivers", "max_degree", "parallel")
"""The wavelengths, the protection and the objective are in the toolbar."""
_RARE = (
    "multi_hop",
    "lightpath_capacity",
    "reach_km",
    "min_load",
    "routes",
    "route_method",
    "route_metric",
    "pinned_only",
)
_AUTOMATIC = "automatic"
_RANGES = {"routes": (1, 100), "seed": (0, LARGEST_SEED)}


def _reach(text: str) -> float | None:
    if text.strip().lower() in ("", NO_LIMIT):
        return None
    return checks.positive(parse_number(text, "the reach", "km"), "the reach")


def _share(text: str, what: str) -> float:
    """A fraction of a lightpath's capacity, as 0.8 or as 80%."""
    return parse_number(text, what, "%") / (100 if text.strip().endswith("%") else 1)


def _min_load(text: str) -> float:
    return checks.number(_share(text, "the minimum load"), "the minimum load, a fraction of the capacity,", most=1)


def _max_load(text: str) -> float:
    return checks.positive(_share(text, "the maximum load"), "the maximum load")


_PARSERS: dict[str, Callable[[str], object]] = {
    "transceivers": partial(parse_limit, what="the number of transceivers"),
    "max_degree": partial(parse_limit, what="the degree limit"),
    "lightpath_capacity": parse_capacity,
    "reach_km": _reach,
    "min_load": _min_load,
    "max_load": _max_load,
    "parallel": partial(parse_limit, what="the number of lightpaths per pair", least=1),
}


class SettingsPanel(LazyPanel):
    """The network's settings and the solver's options. `fields` holds the input of each, by its name."""

    immediate = True

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._options = Options(end_when_settled=True)
        self.fields: dict[str, Any] = {}
        label, tip = HELP["solve_as_i_edit"]
        self.solve_as_i_edit = action(self, "Solve as I &Edit", tip=tip, checkable=True)
        column = scrolling_column(self.body)
        self.properties = Properties(document, state)
        self._how_to_select = hint("Select a node or link to edit it here.")
        column.addWidget(self.properties)
        column.addWidget(self._how_to_select)

        def section(title: str, names: tuple[str, ...]) -> QFormLayout:
            column.addWidget(heading(title))
            layout = self._rows(form(), names)
            column.addLayout(layout)
            return layout

        def folded(title: str, names: tuple[str, ...]) -> Collapsible:
            body = QWidget()
            self._rows(form(body), names)
            fold = Collapsible(title, body)
            column.addWidget(fold)
            return fold

        self._everyday = section("Design", _EVERYDAY)
        self.more_rules = folded("More rules", _RARE)
        section("Solving", ("time_limit",)).addRow(check_box(self.solve_as_i_edit, label, tip))
        self.more_options = folded("Method", ("method", "solver", "seed"))
        about = section("Network", ())
        self.name = TextField(partial(self._describe, "name"))
        self.description = _Description()
        self.description.edited.connect(self._take_description)
        add_row(about, "Name", self.name, "The title of the window, of pictures and of reports.")
        about.addRow(self.description)
        self.route_factor = TextField(self._set_route_factor)
        add_row(
            about, "Route factor", self.route_factor, "An estimated length is the great-circle distance times this."
        )
        self._about = about
        column.addStretch()
        self._align_labels()
        self.refresh_on(self.refresh, document.network_changed)
        self.refresh_on(
            self._show_selection, document.network_changed, state.selection_changed, state.appearance_changed
        )
        self.refresh()

    def options(self) -> Options:
        """How to solve. It includes a time limit or seed that is typed but not yet entered."""
        self.fields["time_limit"].commit()
        self.fields["seed"].interpretText()
        return self._options

    def refresh(self) -> None:
        network = self.document.network
        values = vars(network.settings) | vars(self._options)
        for name, field in self.fields.items():
            if name == "time_limit" and self._options.end_when_settled:
                field.show_value("", _AUTOMATIC)
            elif isinstance(field, TextField):
                field.show_value(written(values[name]), NO_LIMIT if values[name] is None else "")
            else:
                field.show_value(values[name])
        self._everyday.setRowVisible(self.fields["max_load"], objective_of(network.settings).is_count)
        self.name.show_value(network.name, "Untitled")
        self.description.show_value(network.description)
        self._about.setRowVisible(self.route_factor, network.map is not None)
        self.route_factor.show_value(written(network.map.route_factor) if network.map else "")
        # A rule that is folded away must not work unseen.
        usual = vars(type(network.settings)())
        changed = sum(values[name] != usual[name] for name in _RARE if name != "lightpath_capacity")
        self.more_rules.button.setText(f"More rules ({changed} set)" if changed else "More rules")
        self.more_options.button.setText(f"Method: {self.fields['method'].currentText()}")

    def _show_selection(self) -> None:
        self.properties.refresh()
        self._how_to_select.setVisible(self.properties.isHidden())

    def _rows(self, layout: QFormLayout, names: tuple[str, ...]) -> QFormLayout:
        for name in names:
            apply = partial(self._change, name)
            if name in CHOICE_LABELS:
                self.fields[name] = ChoiceField(CHOICE_LABELS[name], apply)
            elif name in _RANGES:
                self.fields[name] = CountField(*_RANGES[name], 0, apply)
            else:
                self.fields[name] = TextField(partial(self._type, name))
            label, tip = HELP[name]
            add_row(layout, label, self.fields[name], tip)
        return layout

    def _set_route_factor(self, text: str) -> None:
        network = self.document.network
        if network.map:
            world_map = replace(network.map, route_factor=parse_number(text, "the route factor"))
            self.document.edit("Change the route factor", replace(network, map=world_map))

    def _align_labels(self) -> None:
        layouts = self.findChildren(QFormLayout)
        fields = (*self.fields.values(), self.name, self.route_factor)
        found = [layout.labelForField(field) for layout in layouts for field in fields]
        labels = [label for label in found if label]
        width = max(label.sizeHint().width() for label in labels)
        for label in labels:
            label.setMinimumWidth(width)

    def _type(self, name: str, text: str) -> None:
        if name != "time_limit":
            self._change(name, _PARSERS[name](text))
            return
        if text.strip().lower() in ("", _AUTOMATIC):
            self._options = replace(self._options, time_limit=Options.time_limit, end_when_settled=True)
        else:
            seconds = parse_number(text, "the time limit", "s")
            self._options = replace(self._options, time_limit=seconds, end_when_settled=False)
        self.refresh()

    def _change(self, name: str, value: Any) -> None:
        if hasattr(self._options, name):
            self._options = replace(self._options, **{name: value})
        else:
            label, _ = HELP[name]
            without_brackets, _, _ = label.partition(" (")
            step = f"Change {without_brackets.lower()}"
            self.document.edit(step, self.document.network.with_settings(**{name: value}))
        self.refresh()

    def _describe(self, what: str, text: str, merge_key: object = None) -> None:
        change: dict[str, Any] = {what: text}
        self.document.edit(f"Change {what}", replace(self.document.network, **change), merge_key=merge_key)

    def _take_description(self, text: str, merge_key: object) -> None:
        try:
            self._describe("description", text, merge_key)
        except InputError as error:
            show_error(self.description, error)
            self.refresh()


class _Description(QPlainTextEdit):
    """Reports each keystroke, so that nothing typed is unsaved. A merge key makes each visit one undo step."""

    edited = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self._merge_key = object()
        self._value = ""
        self.setAccessibleName("Description")
        self.setPlaceholderText("A description, for the canvas and for reports")
        self.setTabChangesFocus(True)
        self.setMinimumWidth(60)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * 5 + 12)
        self.textChanged.connect(self._report)

    def show_value(self, text: str) -> None:
        if text != self._value:
            self._value = text
            self._merge_key = object()
            self.blockSignals(True)
            self.setPlainText(text)
            self.blockSignals(False)

    def event(self, event: QEvent) -> bool:
        if asks_for_history(event) and not (self.document().isUndoAvailable() or self.document().isRedoAvailable()):
            return False
        return super().event(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._merge_key = object()
        super().focusInEvent(event)

    def _report(self) -> None:
        self._value = self.toPlainText()
        self.edited.emit(self._value, self._merge_key)
