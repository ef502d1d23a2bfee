"""The preview of a table that is being imported, where the user corrects what was guessed."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QPlainTextEdit, QWidget

from wdmgui.formats.opening import Opened
from wdmgui.formats.parsing.decoding import ENCODINGS
from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.tables import reading as choices
from wdmgui.formats.tables.delimited import SEPARATORS
from wdmgui.formats.tables.reading import SKIP, TableOptions, TableReading, has_guess
from wdmgui.formats.tables.table import HEAD_ROWS, Row
from wdmgui.formats.traffic_file import ImportedTraffic
from wdmgui.gui.model.jobs import Job, Jobs
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.inputs import ChoiceField, add_row
from wdmgui.gui.widgets.layouts import heading, vbox
from wdmgui.gui.widgets.network_preview import NetworkPreview
from wdmgui.gui.widgets.plain import run_dialog
from wdmgui.gui.widgets.table import Column, Table, natural
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import capitalized, counted, measured, quantity

Read = Callable[[TableReading], Opened | ImportedTraffic]
_MOST_COLUMNS = 40


class Attempt(NamedTuple):
    """One reading of a file, and its result or its error."""

    reading: TableReading
    outcome: Any

    @property
    def needs_preview(self) -> bool:
        return self.reading.table is not None and (
            isinstance(self.outcome, InputError) or has_guess(self.outcome.notes)
        )


def attempt(read: Read, options: TableOptions | None = None) -> Attempt:
    """For a background job. An error in a table is returned, since the preview may put it right; others are raised."""
    reading = TableReading(options or TableOptions())
    try:
        return Attempt(reading, read(reading))
    except InputError as error:
        if reading.table is None and options is None:
            raise
        return Attempt(reading, error)


def confirmed(parent: QWidget, jobs: Jobs, source: str, read: Read, first: Attempt, *, traffic: bool) -> Attempt | None:
    """The reading that the user accepts, or None. Where nothing was guessed, nothing is asked."""
    if not first.needs_preview:
        return first
    dialog = TablePreview(parent, jobs, source, read, first, traffic)
    return dialog.shown if run_dialog(dialog) else None


class TablePreview(FormDialog):
    """The options and the notes, beside the table's first rows and the network or matrix that they make."""

    def __init__(self, parent: QWidget, jobs: Jobs, source: str, read: Read, first: Attempt, traffic: bool) -> None:
        right = QWidget()
        super().__init__(parent, f"Import {source}", "Import", right)
        self._jobs = jobs
        self._read = read
        self._traffic = traffic
        self._source = source
        self._options = first.reading.asked
        self.shown = first
        self._job: Job | None = None
        self._views: list[QWidget] = []
        self._right = vbox(right)
        self.roles: list[ChoiceField] = []
        self.fields: dict[str, ChoiceField] = {}
        separators = {sign: name.capitalize() for name, sign in SEPARATORS.items()} | {":": "Colon"}
        is_text = bool(first.reading.used.separator)
        lines = {str(number): f"Line {number}" if number else "None" for number in range(HEAD_ROWS + 1)}
        shapes = choices.DEMAND_SHAPES if traffic else choices.LINK_SHAPES
        directions = choices.DEMAND_DIRECTIONS if traffic else choices.LINK_DIRECTIONS
        for option, label, values, tip in (
            ("sheet", "Sheet", {name: name for name in first.reading.sheets}, ""),
            (
                "encoding",
                "Encoding",
                ENCODINGS if first.reading.used.encoding else {},
                "Change it if letters look wrong.",
            ),
            ("separator", "Separator", separators if is_text else {}, "What stands between two cells."),
            ("decimal", "Decimal mark", choices.DECIMAL_MARKS, "Settles numbers such as 1,250."),
            ("shape", "Shape", shapes, ""),
            ("header_row", "Header row", lines, "The last line above the data."),
            ("direction", "Direction", directions, ""),
        ):
            self._add_field(option, label, values, tip)
        self.summary = heading()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self.notes.setFixedSize(360, 250)
        self.form.addRow(self.summary)
        self.form.addRow(self.notes)
        self.note.hide()
        self.import_button = self.findChildren(QDialogButtonBox)[0].buttons()[0]
        self.resize(1000, 600)
        self._show(first)

    def done(self, result: int) -> None:
        if self._job:
            self._job.cancel()
        super().done(result)

    def _add_field(self, option: str, label: str, values: Mapping[str, str], tip: str) -> None:
        def choose(value: str) -> None:
            changes: dict[str, Any] = {option: value or None}
            if option == "header_row" and value:
                changes[option] = int(value)
            if option in ("sheet", "separator", "shape"):  # each of these brings other columns
                changes |= {"columns": None, "header_row": None}
            self._reread(**changes)

        if values:
            self.fields[option] = ChoiceField({"": "Automatic", **values}, choose)
            add_row(self.form, label, self.fields[option], tip)

    def _choose_role(self, column: int, role: str) -> None:
        roles = [field.currentData() for field in self.roles]
        used_roles = self.shown.reading.used.columns or ()
        former_role = used_roles[column] if column < len(used_roles) else SKIP
        if role not in (SKIP, "risk"):  # the column that had this role takes the other's, so one step swaps two
            roles = [former_role if other == role else other for other in roles]
        roles[column] = role
        self._reread(columns=tuple(roles), header_row=self.shown.reading.used.header_row)

    def _reread(self, **changes: Any) -> None:
        options = self._options = replace(self._options, **changes)
        if self._job:
            self._job.cancel()
        self.import_button.setEnabled(False)
        self.summary.setText("Reading…")
        self._job = self._jobs.start(lambda *_: attempt(self._read, options), self._show, self._failed)

    def _failed(self, error: Exception) -> None:
        self.reject()
        raise error

    def _show(self, shown: Attempt) -> None:
        self.shown = shown
        (reading, outcome) = shown
        for option, field in self.fields.items():
            asked = getattr(reading.asked, option)
            used = getattr(reading.used, option)
            found = field.findData(str(used)) if asked is None and used is not None else -1
            field.setItemText(0, f"Automatic: {field.itemText(found)}" if found > 0 else "Automatic")
            field.show_value("" if asked is None else str(asked))
        if "direction" in self.fields:  # it is the rows of a list of links, or the sides of a traffic matrix
            self.fields["direction"].setEnabled((reading.used.shape == "list") != self._traffic)
        for view in self._views:
            view.hide()
            view.deleteLater()
        self._views = [self._cells(reading), self._result(outcome)]
        for view in self._views:
            self._right.addWidget(view, 1)
        self.import_button.setEnabled(not isinstance(outcome, InputError))

    def _result(self, outcome: Opened | ImportedTraffic | InputError) -> QWidget:
        if isinstance(outcome, InputError):
            self.summary.setText("It cannot be read like this")
            self.notes.setPlainText(capitalized(str(outcome).split(f"{self._source}: ", 1)[-1]) + ".")
            return QWidget()
        guesses_first = sorted(outcome.notes, key=lambda note: not isinstance(note, Guess))
        self.notes.setPlainText("\n".join(f"• {note}" for note in guesses_first))
        if isinstance(outcome, ImportedTraffic):
            total = measured(outcome.traffic.total, outcome.unit)
            self.summary.setText(f"{counted(len(outcome.traffic), 'demand')}, {total} in all")
            return _matrix(outcome)
        picture = NetworkPreview(named=True)
        network = picture.network = outcome.project.network
        km = sum(link.km or 0 for link in network.links)
        size = f"{counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}"
        self.summary.setText(f"{size}, {quantity(km)} km in all" if km else f"{size}, no lengths")
        return picture

    def _cells(self, reading: TableReading) -> Table:
        """The first rows. Above those of a list is a row of fields for the columns' roles."""
        rows = reading.table.rows[: 2 * HEAD_ROWS] if reading.table else []
        used = reading.used
        width = min(_MOST_COLUMNS, max((len(row.cells) for row in rows if not row.comment), default=0))
        known: Mapping[str, str] = {}
        room_for_fields = []
        if used.shape == "list":
            known = choices.DEMAND_ROLES if self._traffic else choices.LINK_ROLES
            widest = max(known.values(), key=len) + "nn"  # two more letters leave room for the field's arrow
            room_for_fields.append(Row(0, [widest for _ in range(width)]))
        grey = self.palette().placeholderText().color()
        columns = [Column("Line", lambda row: str(row.number or ""), numeric=True, foreground=lambda _: grey)]
        above = dict.fromkeys((row.number for row in rows if row.number <= (used.header_row or 0)), grey)
        columns += (
            Column(str(column + 1), partial(_cell, column), foreground=lambda row: above.get(row.number))
            for column in range(width)
        )
        view = _unsorted(Table("The file", columns), [*room_for_fields, *rows])
        self.roles = []
        if known:
            self.roles = [ChoiceField(known, partial(self._choose_role, column)) for column in range(width)]
        roles = dict(enumerate(used.columns or ()))
        for column, field in enumerate(self.roles):
            field.show_value(roles.get(column, SKIP))
            field.setAccessibleName(f"Role of column {column + 1}")
            view.setRowHeight(0, field.sizeHint().height())
            view.setIndexWidget(view.model().index(0, column + 1), field)
        return view


def _cell(column: int, row: Row) -> str:
    return row.comment if column == 0 and row.comment.strip("#") else row.at(column)[:200]


def _matrix(imported: ImportedTraffic) -> Table:
    traffic = imported.traffic
    nodes = sorted(traffic.nodes, key=natural)

    def amount(target: str, source: str) -> str:
        return quantity(traffic[source, target]) if (source, target) in traffic else ""

    columns = [Column(node, partial(amount, node), numeric=True) for node in nodes[:_MOST_COLUMNS]]
    return _unsorted(Table("The traffic", [Column("From \\ to", str), *columns]), nodes)


def _unsorted(view: Table, rows: list[Any]) -> Table:
    view.horizontalHeader().setSectionsClickable(False)
    view.horizontalHeader().setStretchLastSection(False)
    view.set_rows(rows)
    return view
