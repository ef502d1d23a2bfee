"""Writing and moving the text notes on the canvas."""

from dataclasses import replace

from PySide6.QtWidgets import QPlainTextEdit

from wdmgui.gui.canvas.editor import Editor
from wdmgui.gui.canvas.gestures import Gesture
from wdmgui.gui.canvas.network_view import NetworkView
from wdmgui.gui.drawing.shapes import Point, Shape
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.error_bubble import show_error
from wdmgui.gui.widgets.inputs import add_row
from wdmgui.network import edits
from wdmgui.network.checks import InputError
from wdmgui.network.model import Note


class NoteDialog(FormDialog):
    """Asks for the text of the note at `index`, or with None of a new one at `place`. No text means no note."""

    def __init__(self, view: NetworkView, index: int | None, place: Point = 0j) -> None:
        super().__init__(view, "Add a note" if index is None else "Edit the note", "OK")
        self._document = view.document
        self._index = index
        self._note = Note("", place.real, place.imag) if index is None else view.document.network.notes[index]
        self.field = QPlainTextEdit(self._note.text, tabChangesFocus=True)
        add_row(self.form, "Text", self.field, "")
        self.note.setText("It is saved with the file, and shown in exported pictures.")
        self.field.setFocus()

    def accept(self) -> None:
        text = self.field.toPlainText().strip()
        try:
            note = replace(self._note, text=text) if text else None
        except InputError as error:
            show_error(self.field, error)
            return
        self._document.edit(self.windowTitle(), edits.set_note(self._document.network, self._index, note))
        super().accept()


class DragNote(Gesture):
    """Moves a note."""

    hint = "Release to move the note. Esc cancels."

    def __init__(self, view: NetworkView, editor: Editor, start: Point, index: int) -> None:
        super().__init__(view, editor, start)
        self._index = index
        self._network = editor.network

    def move(self, point: Point) -> list[Shape]:
        camera = self.view.camera
        note = self.editor.network.notes[self._index]
        place = camera.rounded(complex(note.x, note.y) + (point - self.start) / camera.scale, self.editor.snap)
        self._network = edits.set_note(self.editor.network, self._index, replace(note, x=place.real, y=place.imag))
        self.view.preview(self._network)
        return []

    def end(self) -> None:
        self.editor.document.edit("Move the note", self._network)
        self.view.preview(None)
