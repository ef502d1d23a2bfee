"""The dialog in which a country or a region is chosen to draw on."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from wdmgui.gui.drawing.camera import Camera
from wdmgui.gui.drawing.outlines import paint_map
from wdmgui.gui.theme import Theme
from wdmgui.gui.widgets.dialogs import FormDialog
from wdmgui.gui.widgets.inputs import add_row
from wdmgui.gui.widgets.plain import run_dialog
from wdmgui.network.geography import atlas
from wdmgui.network.geography.world_map import WorldMap
from wdmgui.network.model import Network
from wdmgui.network.traffic_edits import GIGABITS

_GIGABITS_PER_LIGHTPATH = 100


class _Preview(QWidget):
    """The map of the chosen region."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.region: WorldMap | None = None
        self.setMinimumSize(400, 320)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.region:
            corners = [complex(*corner) for corner in self.region.corners]
            camera = Camera(complex(self.width(), self.height())).fitted(corners, margin=16 + 16j)
            with QPainter(self) as painter:
                painter.setClipRect(QRectF(self.rect()))
                paint_map(painter, self.region, camera, self._theme)


class RegionDialog(FormDialog):
    """Typing narrows the list."""

    def __init__(self, parent: QWidget, theme: Theme) -> None:
        self._preview = _Preview(theme)
        super().__init__(parent, "New network on a map", "Start", self._preview)
        self._regions = atlas.regions()
        self.search = QLineEdit(placeholderText="Type a country or a region")
        self.names = QListWidget()
        self.names.setAccessibleName("Countries and regions")
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        add_row(self.form, "Find", self.search, "")
        self.form.addRow(self.names)
        self.note.setText(
            "Double-click the map to add a node. Type a city's name, and you are offered its place and population. "
            "Links get their lengths from the map."
        )
        self.search.textChanged.connect(self._list_matches)
        self.names.currentTextChanged.connect(self._show_region)
        self.names.itemDoubleClicked.connect(self.accept)
        self._list_matches("")
        self.search.setFocus()

    @property
    def region(self) -> WorldMap | None:
        return self._preview.region

    def accept(self) -> None:
        if self.region:
            super().accept()

    def _list_matches(self, text: str) -> None:
        wanted = atlas.folded(text)
        matches = [name for name in self._regions if wanted in atlas.folded(name)]
        self.names.clear()
        self.names.addItems(sorted(matches, key=lambda name: not atlas.folded(name).startswith(wanted)))
        self.names.setCurrentRow(0)

    def _show_region(self, name: str) -> None:
        self._preview.region = self._regions.get(name)
        self._preview.update()


def ask_for_region(parent: QWidget, theme: Theme) -> Network | None:
    """An empty network on the chosen map, named after it, with its traffic in Gb/s."""
    dialog = RegionDialog(parent, theme)
    if not run_dialog(dialog):
        return None
    network = Network(name=dialog.names.currentItem().text(), map=dialog.region, unit=GIGABITS)
    return network.with_settings(lightpath_capacity=_GIGABITS_PER_LIGHTPATH)
