"""Read-only dialogs: the shortcuts, the credits, and the details of a message."""

import html
import platform
from collections.abc import Iterator
from importlib import metadata

from PySide6.QtCore import qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMainWindow,
    QMenu,
    QMessageBox,
    QPlainTextEdit,
    QTableView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from wdmgui.gui.shell import preferences
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.gui.widgets.plain import run_dialog
from wdmgui.version import __version__

_MOST_OF_THE_LOG = 200_000  # characters, from its end
_GESTURES = (
    ("Add a node", "Double-click the canvas"),
    ("Lay a link", "Drag from one node to another"),
    ("Select several", "Drag a box, or Shift+click"),
    ("Nudge the selection", "Arrow keys; further with Shift"),
    ("Select the next node that way", "Ctrl+arrow keys"),
    ("Select the next node, or the previous", "J, Shift+J"),
    ("Select the next link, or the previous", "K, Shift+K"),
    ("Select the next lightpath, or the previous", "Full stop, comma"),
    ("Cut or repair what is selected", "X"),
    ("Show the physical and logical views together", "Ctrl+3"),
    ("Reach the buttons above and beside the map", "Tab, then the arrow keys"),
    ("Pan", "Space+drag, or the middle button"),
    ("Zoom", "Mouse wheel"),
    ("Go back one step", "Esc"),
)
_ABOUT = """
<h3>wdmgui {version}</h3>
<p>{summary}.</p>
<p>The model and the traffic of the published cases are from Qi Shen, <i>WDM optical network: efficient techniques
for fault-tolerant logic topology design</i>, MSc thesis, University of Windsor, 2004.</p>
<p>The sites, links and lengths of NSFNET and EON are from the Net2Plan examples by Pablo Pavon Marino (BSD 2-Clause),
and those of CORONET from GNPy by the Telecom Infra Project (BSD 3-Clause). Abilene is from the Internet Topology Zoo by
Knight, Nguyen, Falkner, Bowden and Roughan (CC BY 4.0).
The map's outlines are from Natural Earth (public domain), and its cities from GeoNames (CC BY 4.0).
The colours of the wavelengths start from Okabe and Ito's palette.</p>
<p>Built on Qt {qt} and PySide6 (LGPL 3), pyqtgraph, HiGHS, CBC through PuLP, NetworkX and NumPy,
with Python {python}.</p>
"""


def show_about(parent: QWidget) -> None:
    summary = html.escape(metadata.metadata("wdmgui")["Summary"])
    box = QMessageBox(parent)
    box.setWindowTitle("About wdmgui")
    box.setIconPixmap(icon("wdmgui").pixmap(72))
    box.setText(_ABOUT.format(version=__version__, summary=summary, qt=qVersion(), python=platform.python_version()))
    run_dialog(box)


def show_text(parent: QWidget, title: str, text: str) -> None:
    """Any length of plain text, which can be copied."""
    view = QPlainTextEdit()
    view.setPlainText(text)
    view.setReadOnly(True)
    _show(parent, title, view, 680, 360)


def show_log(parent: QWidget) -> None:
    path = preferences.log_file()
    try:
        log = path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        log = f"It cannot be read: {error.strerror}."
    show_text(parent, "Log", f"{path}\n\n{log[-_MOST_OF_THE_LOG:]}")


def commands_under(item: QAction) -> Iterator[QAction]:
    """The item itself; or, where it opens a menu, all that is in there and further down."""
    if menu := QMenu.menuInAction(item):
        for inner in menu.actions():
            yield from commands_under(inner)
    elif not item.isSeparator():
        yield item


def shortcut_groups(window: QMainWindow) -> dict[str, list[QAction]]:
    """The actions of the menus that have a shortcut, by the title of their menu."""
    groups = {}
    for title in window.menuBar().actions():
        with_shortcut = [item for item in commands_under(title) if item.shortcut().count()]
        if with_shortcut:
            groups[title.iconText()] = with_shortcut
    return groups


def show_shortcuts(window: QMainWindow) -> None:
    rows = {"On the canvas": list(_GESTURES)}
    in_tables = [item for table in window.findChildren(QTableView) for item in table.findChildren(QAction)]
    groups = shortcut_groups(window) | {"In tables": [item for item in in_tables if item.shortcut().count()]}
    for title, items in groups.items():
        rows[title] = list(dict.fromkeys((item.iconText().removesuffix("…"), _keys(item)) for item in items))
    tree = QTreeWidget()
    tree.setHeaderLabels(["Command", "Keys"])
    tree.setAlternatingRowColors(True)
    bold = tree.font()
    bold.setBold(True)
    for title, commands in rows.items():
        group = QTreeWidgetItem(tree, [title])
        group.setFont(0, bold)
        group.addChildren([QTreeWidgetItem(list(command)) for command in commands])
    tree.expandAll()
    tree.setColumnWidth(0, tree.sizeHintForColumn(0) + 30)
    _show(window, "Keyboard shortcuts", tree, 620, 600)


def _keys(item: QAction) -> str:
    """The main shortcut, and the first alternative that an ordinary keyboard has."""
    shown = [item.shortcut()]
    for keys in item.shortcuts()[1:]:
        # The system also binds keys that few keyboards have, such as "Undo" and F14.
        is_common = "+" in keys.toString() or len(keys.toString()) <= 2
        if is_common:
            shown.append(keys)
            break
    return "  or  ".join(keys.toString(QKeySequence.SequenceFormat.NativeText) for keys in shown)


def _show(parent: QWidget, title: str, content: QWidget, width: int, height: int) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    vbox(dialog, content, buttons).unsetContentsMargins()
    dialog.resize(width, height)
    run_dialog(dialog)
