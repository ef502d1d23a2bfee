"""The properties of the selected nodes and links, one or many at once."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCheckBox, QFormLayout, QFrame, QHeaderView, QWidget

from wdmgui.formats.parsing.field_text import parse_names
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.editing import fields
from wdmgui.gui.panels.editing.fields import NAME, RISK_GROUPS, Field, Kind
from wdmgui.gui.panels.editing.wavelength_limits import WavelengthLimitsModel
from wdmgui.gui.widgets.inputs import TextField, add_row
from wdmgui.gui.widgets.layouts import Collapsible, form, hbox, heading, hint, vbox
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.gui.widgets.spreadsheet import SpreadsheetView
from wdmgui.network.phrases import counted, listed, quantity

_WAVELENGTHS_IN_VIEW = 8


class Properties(QWidget):
    """A form for the selected nodes, and one for the selected links. It is hidden while there are neither."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self.nodes = _NodeSection(document, state)
        self.links = _LinkSection(document, state)
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Plain)
        rule.setForegroundRole(QPalette.ColorRole.Mid)
        vbox(self, self.nodes, self.links, rule, spacing=8)

    def refresh(self) -> None:
        self.nodes.refresh()
        self.links.refresh()
        self.setVisible(not (self.nodes.isHidden() and self.links.isHidden()))


class _Section(QWidget):
    """A row for each field of its kind and a check box for each flag, but for the fields that are shown `elsewhere`."""

    def __init__(self, kind: Kind, document: Document, state: ViewState, elsewhere: tuple[Field, ...]) -> None:
        super().__init__()
        self._kind = kind
        self._document = document
        self._state = state
        self.entries: dict[Field, TextField] = {}
        self._applying = False
        self.title = heading()
        self.about = hint()
        self._form = form()
        self._column = vbox(self, self.title, self.about)
        self._column.addLayout(self._form)
        typed = [field for field in kind.fields if not field.is_flag and field not in elsewhere]
        self._add(self._form, *typed)
        self.flags = {field: QCheckBox(field.label) for field in kind.fields if field.is_flag}
        for field, box in self.flags.items():
            box.setToolTip(tooltip(field.tip))
            box.clicked.connect(partial(self._toggle, field))
        if self.flags:
            row = QWidget()
            hbox(row, *self.flags.values())
            self._column.addWidget(row)

    def refresh(self) -> None:
        if self._applying:
            return
        items = list(self._chosen().values())
        if items:
            if len(items) == 1:
                self.title.setText(self._kind.noun.capitalize())
                self.about.setText(self._described(items[0]))
            else:
                self.title.setText(counted(len(items), self._kind.noun))
                self.about.setText(listed([item.id for item in items]))
            self._form.setRowVisible(self.entries[NAME], len(items) == 1)
            for field, entry in self.entries.items():
                entry.show_value(*self._shown(field, items))
        else:
            for entry in self.entries.values():
                entry.show_value("")  # drops half-typed text, which has nothing left to apply to
        for field, box in self.flags.items():
            box.setCheckState(_check_state([bool(field.text(item)) for item in items]))
        self.setVisible(bool(items))

    def _toggle(self, field: Field) -> None:
        self._apply(field, "no" if all(map(field.text, self._chosen().values())) else "yes")

    def _add(self, layout: QFormLayout, *shown: Field) -> None:
        for field in shown:
            self.entries[field] = TextField(partial(self._apply, field))
            add_row(layout, field.label, self.entries[field], field.tip)

    def _chosen(self) -> dict[int, Any]:
        """The selected items, by their place in the network's list."""
        ids = getattr(self._state.selection, self._kind.plural)
        return {place: item for place, item in enumerate(self._kind.items(self._document.network)) if item.id in ids}

    def _described(self, item: Any) -> str:
        raise NotImplementedError

    def _shown(self, field: Field, items: list[Any]) -> tuple[str, str]:
        """The text of a field, and what shows while that is empty."""
        texts = {field.text(item) for item in items}
        return (texts.pop(), field.fallback(self._document.network)) if len(texts) == 1 else ("", "mixed")

    def _entered(self, field: Field, text: str, item: Any) -> str:
        return text

    def _apply(self, field: Field, text: str) -> None:
        kind = self._kind
        entries = [(place, field, self._entered(field, text, item)) for place, item in self._chosen().items()]
        network = kind.edited(self._document.network, entries)
        # The selection goes by name, so it loses a renamed item for a moment; the section must not close meanwhile.
        ids: dict[str, Any] = {kind.plural: frozenset(kind.items(network)[place].id for place, _, _ in entries)}
        self._applying = True
        self._document.edit(kind.step_name(field), network)
        self._state.select(replace(self._state.selection, **ids))
        self._applying = False
        self.refresh()


def _check_state(flags: list[bool]) -> Qt.CheckState:
    if not any(flags):
        return Qt.CheckState.Unchecked
    return Qt.CheckState.Checked if all(flags) else Qt.CheckState.PartiallyChecked


class _NodeSection(_Section):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(fields.NODES, document, state, elsewhere=fields.POSITION)
        self.limits = SpreadsheetView(WavelengthLimitsModel(document, state, self))
        self.limits.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        position = QWidget()
        self.limits_fold = Collapsible("Each wavelength", self.limits)
        self.position_fold = Collapsible("Position", position)
        self._column.addWidget(self.limits_fold)
        self._column.addWidget(self.position_fold)
        self._add(form(position), *fields.POSITION)

    def refresh(self) -> None:
        super().refresh()
        table = self.limits
        table.cells.sync()
        rows = min(table.cells.rows, _WAVELENGTHS_IN_VIEW)
        table.setFixedHeight(table.horizontalHeader().height() + rows * table.rowHeight(0) + 2 * table.frameWidth())
        table.viewport().update()

    def _described(self, item: Any) -> str:
        network = self._document.network
        traffic = network.traffic
        links = sum(item.id in (link.a, link.b) for link in network.links)
        sent = sum(traffic.get((item.id, other), 0) for other in network.node_by_id)
        received = sum(traffic.get((other, item.id), 0) for other in network.node_by_id)
        return f"{counted(links, 'link')}; sends {quantity(sent)}, receives {quantity(received)} {network.unit}"


class _LinkSection(_Section):
    """With several links, the risk groups shown are those they all have; each link keeps its other groups."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(fields.LINKS, document, state, elsewhere=fields.ENDS)
        self._common: list[str] = []

    def _described(self, item: Any) -> str:
        groups = set(item.risk_groups)
        links = self._document.network.links
        mates = [link.id for link in links if link is not item and groups.intersection(link.risk_groups)]
        if mates:
            return f"Between {item.a} and {item.b}; can fail together with {listed(mates)}"
        return f"Between {item.a} and {item.b}"

    def _shown(self, field: Field, items: list[Any]) -> tuple[str, str]:
        if field is not RISK_GROUPS:
            return super()._shown(field, items)
        self._common = [group for group in items[0].risk_groups if all(group in item.risk_groups for item in items)]
        placeholder = "none in common" if any(item.risk_groups for item in items) else "none"
        return field.write(self._common), placeholder

    def _entered(self, field: Field, text: str, item: Any) -> str:
        if field is not RISK_GROUPS:
            return text
        # The field shows only the groups in common, so the entry replaces only those.
        own = [group for group in item.risk_groups if group not in self._common]
        return field.write([*own, *parse_names(text)])
