"""Drives a canvas with the mouse and the keys, as a user would."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QTableWidget, QVBoxLayout, QWidget

from wdmgui.design.model import Project
from wdmgui.gui.canvas.area import CanvasArea
from wdmgui.gui.drawing.painting import to_qt
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.view_state import ViewState

LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
PLAIN, SHIFT, CTRL = (getattr(Qt.KeyboardModifier, f"{name}Modifier") for name in ("No", "Shift", "Control"))
Key = Qt.Key


def point_of_node(area, node):
    return to_qt(area.physical.scene.geometry.points[node]).toPoint()


class Canvas:
    """A window with a canvas and, to compete for the keys, a table. A place is a node's name or a complex pixel."""

    def __init__(self, qtbot, state, size=(1100, 760)):
        self.window = QWidget()
        self.document = Document(state if isinstance(state, Project) else Project(state), self.window)
        self.state = ViewState(self.document, self.window)
        self.area, self.table = CanvasArea(self.document, self.state), QTableWidget(1, 1)
        self.view = self.area.physical
        self.table.setFixedHeight(40)
        column = QVBoxLayout(self.window)
        column.addWidget(self.area)
        column.addWidget(self.table)
        qtbot.addWidget(self.window, before_close_func=lambda _: self.document.jobs.shut_down())
        self.window.resize(*size)
        with qtbot.waitActive(self.window):
            self.window.show()
            self.window.activateWindow()
        self.view.setFocus()
        QApplication.processEvents()

    @classmethod
    def of(cls, window):
        """The main window's own canvas."""
        canvas = cls.__new__(cls)
        canvas.window, canvas.document, canvas.state = window, window.document, window.state
        canvas.area, canvas.view = window.canvas, window.canvas.physical
        return canvas

    @property
    def network(self):
        return self.document.network

    @property
    def steps(self):
        stack = self.document.undo_stack
        return [stack.text(i) for i in range(stack.index())]

    def drawn(self, kind):
        """The shapes of one kind that are not dimmed."""
        return [shape for shape in self.view.scene.of(kind) if shape.opacity > 0.5]

    def paths(self, role):
        """Lightpath id to the channels on which it is drawn in this role."""
        channels = {}
        for line in self.drawn("lane"):
            for i in line.about.lightpaths if line.about.role == role else ():
                channels.setdefault(i, set()).add(line.about.channel)
        return channels

    def at(self, place):
        return self.view.scene.geometry.points[place] if isinstance(place, str) else place

    def on_link(self, link):
        """A point near the middle of this link that is on no other."""
        others = [line for line in self.view.scene.links if line.about != link]
        points = self.view.scene.geometry.axes[link].near_middle()
        return next((point for point in points if all(line.distance_to(point) > 6 for line in others)), points[0])

    def hover(self, place):
        QTest.mouseMove(self.view.viewport(), self._point(place))

    def click(self, place, modifiers=PLAIN):
        QTest.mouseClick(self.view.viewport(), LEFT, modifiers, self._point(place))

    def lay(self, nodes):
        """Click these nodes, whose names are letters, in turn. Spaces are only for the reader."""
        for node in nodes.replace(" ", ""):
            QApplication.processEvents()
            self.click(node)

    def double_click(self, place):
        QTest.mouseDClick(self.view.viewport(), LEFT, PLAIN, self._point(place))

    def hold(self, start, end, button=LEFT):
        start, end = self.at(start), self.at(end)
        QTest.mousePress(self.view.viewport(), button, PLAIN, self._point(start))
        for t in (0.3, 0.6, 1):
            self.hover(start + (end - start) * t)
        return end

    def release(self, place, button=LEFT):
        QTest.mouseRelease(self.view.viewport(), button, PLAIN, self._point(place))

    def drag(self, start, end, button=LEFT):
        self.release(self.hold(start, end, button), button)

    def wheel(self, place, notches):
        point, phase = QPointF(self._point(place)), Qt.ScrollPhase.NoScrollPhase
        turn = QWheelEvent(
            point, point, QPoint(), QPoint(0, 120 * notches), Qt.MouseButton.NoButton, PLAIN, phase, False
        )
        QApplication.sendEvent(self.view.viewport(), turn)

    def scroll(self, angle, pixels=(0, 0), phase=Qt.ScrollPhase.NoScrollPhase, device=None):
        point, source = QPointF(300, 300), Qt.MouseEventSource.MouseEventNotSynthesized
        how = Qt.MouseButton.NoButton, PLAIN, phase, False, source, device or QPointingDevice.primaryPointingDevice()
        QApplication.sendEvent(self.view.viewport(), QWheelEvent(point, point, QPoint(*pixels), QPoint(*angle), *how))

    def press(self, key, modifiers=PLAIN):
        QTest.keyClick(QApplication.focusWidget(), key, modifiers)

    def enter(self, text):
        field = QApplication.focusWidget()
        assert isinstance(field, QLineEdit)
        field.setText(text)
        self.press(Key.Key_Return)
        return field

    def choose(self, place, text):
        """Right-click, and pick the entry that starts with `text`."""
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, self._point(place), self._point(place))
        QApplication.sendEvent(self.view.viewport(), event)
        menu = QApplication.activePopupWidget()
        (action,) = (action for action in menu.actions() if action.iconText().startswith(text))
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())

    def push(self, action):
        """Its button in the tool bar, or else its entry in the tool bar's menu."""
        if button := self.area.tool_bar.widgetForAction(action):
            QTest.mouseClick(button, LEFT)
        else:
            assert action in self.area.tool_bar.show_menu.actions()
            action.trigger()
        QApplication.processEvents()

    def accept(self, text):
        """Click the banner's button that starts with `text`."""
        banner = self.area.banner
        (button,) = (shape for shape in banner.shapes() if shape.kind == "button" and shape.text.startswith(text))
        QTest.mouseClick(banner, LEFT, PLAIN, self._point(button.centre))

    def listed(self):
        """The rows and chips beside the view, by the selection that each makes."""
        return {shape.about.selection: shape for shape in self.area.legend.shapes() if shape.kind == "button"}

    def chips(self):
        """The legend's chips, by their wavelengths."""
        return {shape.about: shape for shape in self.area.legend.shapes() if shape.kind == "chip"}

    def pick(self, shape):
        QTest.mouseClick(self.area.legend, LEFT, PLAIN, self._point(shape.centre))

    def _point(self, place):
        point = self.at(place)
        return QPoint(round(point.real), round(point.imag))
