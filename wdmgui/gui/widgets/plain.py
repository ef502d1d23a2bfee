"""Users' text stays text. Qt reads labels, tooltips and message boxes as HTML, and & in a menu as a shortcut."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel, QMessageBox, QWidget

_LONGEST_UNWRAPPED_TOOLTIP = 70


def plain_label(text: str = "") -> QLabel:
    """A word-wrapped label that shows any text as typed."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setText(text)
    return label


def tooltip(text: str) -> str:
    """`text` for `setToolTip`. Line breaks are kept, and long lines wrap."""
    if not text:
        return ""
    short = max(map(len, text.split("\n"))) <= _LONGEST_UNWRAPPED_TOOLTIP
    white_space = "pre" if short else "pre-wrap"
    return f'<p style="white-space:{white_space}">{html.escape(text, quote=False)}</p>'


def menu_text(text: str) -> str:
    """`text` for an action, a button or a tab."""
    return text.replace("&", "&&")


def message_box(parent: QWidget | None, title: str, text: str) -> QMessageBox:
    """A warning that shows any text as typed, for the caller to give buttons and run."""
    box = QMessageBox(parent)
    box.setIcon(QMessageBox.Icon.Warning)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    return box


def show_message(parent: QWidget | None, title: str, text: str) -> None:
    """Show a warning, and wait until it is dismissed."""
    run_dialog(message_box(parent, title, text))


def run_dialog(dialog: QDialog) -> bool:
    """Whether the user accepts `dialog`. Read it at once: the event loop will delete it."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted
