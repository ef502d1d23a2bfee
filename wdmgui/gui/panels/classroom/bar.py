"""The bar under the canvas: the tour's captions and buttons, and the keys that drive a presentation."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)
from shiboken6 import isValid

from wdmgui.design.wording import value_text
from wdmgui.gui.model.comparison import Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.tour import SECONDS_PER_CUT, Tour
from wdmgui.gui.model.view_state import Place, ViewState
from wdmgui.gui.panels.classroom.keys import LEAST_NEEDED_FIRST, ClassroomKeys
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.network.phrases import counted

_CAPTION_LINES = 2
_CAPTION_LINES_IN_A_HALL = 3
_WITHOUT_A_DESIGN = {"solving": "solving…", "failed": "no design"}


class ClassroomBar(QWidget):
    """It is on show during a tour, a presentation, and while two maps stand side by side."""

    def __init__(self, document: Document, state: ViewState, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._state = state
        self._comparison = Comparison.of(state)
        self._focus_before: QWidget | None = None
        self.tour = Tour.of(state)
        self.keys = ClassroomKeys(state, self)
        self.walk_action = action(self, "&Walk Through the Design", self._walk, ["F6"], "forward")
        self.play_action = action(self, "Play All &Cuts", self._play, ["F7"], "play")
        self.present_action = action(self, "&Presentation Mode", self._present, ["F11"], "present", checkable=True)
        self.menu_actions = [self.walk_action, self.play_action, self.present_action]

        self.title = plain_label()
        self.caption = plain_label()
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.counter = QLabel()
        self.key_line = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True, alignment=Qt.AlignmentFlag.AlignCenter)
        self.pause = _button("Pause", "pause", self.keys.play_or_pause)
        self.back = _button("Back", "back", self.tour.back)
        self.next = _button("Next", "forward", self.tour.forward)
        self.finish = _button("Close", "close", self.tour.end)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Time for each cut")
        self.speed.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.speed.addItems([f"{seconds} s each" for seconds in SECONDS_PER_CUT])
        self.speed.activated.connect(lambda index: self.tour.set_seconds_per_cut(SECONDS_PER_CUT[index]))
        self._lay_out()

        self.tour.changed.connect(self._refresh)
        state.changed.connect(self._refresh)
        self._comparison.chosen.connect(self._follow_comparison)
        state.appearance_changed.connect(self._restyle)
        self._restyle()

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.key_line.setText(self._keys_text())

    def _lay_out(self) -> None:
        self.setAutoFillBackground(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._controls = QWidget()
        hbox(self._controls, self.speed, self.pause, self.back, self.next, self.finish)
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.counter)
        top.addWidget(self._controls)
        layout = QVBoxLayout(self)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.caption)
        layout.addWidget(self.key_line)

    def _restyle(self) -> None:
        theme = self._state.theme
        presenting = self._state.presenting
        pixels = round(self.fontInfo().pixelSize() * 1.2)
        if presenting:  # the back of the hall needs type in proportion to the screen, whatever its resolution
            pixels = max(20, self.screen().size().height() // 32)
        self._style_label(self.title, pixels, theme.accent)
        self._style_label(self.caption, pixels, theme.text)
        self._style_label(self.counter, pixels * 0.8, theme.muted)
        self._style_label(self.key_line, pixels * (0.6 if presenting else 0.8), theme.muted)
        self.setContentsMargins(pixels // 2, 0, pixels // 2, 0)
        self.present_action.setChecked(presenting)
        self._refresh()
        if presenting:
            self._take_focus()

    def _style_label(self, label: QLabel, pixels: float, colour: str) -> None:
        font = QFont(self.font())
        font.setPixelSize(round(pixels))
        font.setBold(label is self.title)
        label.setFont(font)
        palette = label.palette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(colour))
        label.setPalette(palette)

    def _refresh(self) -> None:
        presenting = self._state.presenting
        design = self._document.design
        for command in (self.walk_action, self.play_action):
            command.setEnabled(bool(design and design.lightpaths))
        self._show_words()
        self._show_controls()
        has_two_maps = self._comparison.pair is not None
        self.key_line.setText(self._keys_text())
        self.key_line.setVisible(presenting or (has_two_maps and not self.tour.step))
        wanted = presenting or has_two_maps or bool(self.tour.step)
        if not wanted and self.hasFocus() and self._focus_before and isValid(self._focus_before):
            self._focus_before.setFocus()
        self.setVisible(wanted)

    def _show_words(self) -> None:
        step = self.tour.step
        presenting = self._state.presenting
        title = ""
        caption = ""
        if presenting and self.keys.explores_two_maps:
            pass  # the cut is named above the maps, which keep their size
        elif step and self.tour.of_cuts:
            title = step.title  # the banner tells what the cut does
        elif step:
            title = step.title
            caption = f"{step.caption} {self._state.rerouting_text}".strip()
        elif presenting and self._state.place in (Place.DESIGN, Place.MODEL):
            title = self._status_line()
        for label, text in ((self.title, title), (self.caption, caption)):
            label.setText(text)
            label.setVisible(bool(text))
        # Room for the usual caption, so that the canvas does not change size at every step.
        lines = _CAPTION_LINES_IN_A_HALL if presenting else _CAPTION_LINES
        self.caption.setMinimumHeight(lines * self.caption.fontMetrics().lineSpacing())
        counter = f"{self.tour.index + 1} of {self.tour.length}  "
        if presenting and self.tour.of_cuts:
            counter = f"{self.tour.seconds_per_cut} s each  ·  {counter}"
        self.counter.setText(counter if step else "")
        self.counter.setVisible(bool(step and title))

    def _show_controls(self) -> None:
        tour = self.tour
        self.speed.setVisible(tour.of_cuts)
        self.speed.setCurrentIndex(SECONDS_PER_CUT.index(tour.seconds_per_cut))
        self.back.setEnabled(tour.index > 0)
        self.next.setEnabled(tour.index + 1 < tour.length)
        self.pause.setVisible(tour.of_cuts)
        self.pause.setText("Pause" if tour.playing else "Play")
        self.pause.setIcon(icon("pause" if tour.playing else "play"))
        self._controls.setVisible(bool(tour.step) and not self._state.presenting)

    def _keys_text(self) -> str:
        keys = self.keys.named()
        bold = QFont(self.key_line.font())
        bold.setBold(True)
        plain_width = self.key_line.fontMetrics().horizontalAdvance
        bold_width = QFontMetrics(bold).horizontalAdvance
        for spared in LEAST_NEEDED_FIRST:
            if sum(bold_width(key) + plain_width(f" {what}   ") for key, what in keys.items()) > self.key_line.width():
                keys.pop(spared, None)
        return " &nbsp; ".join(
            f'<b style="color: {self._state.theme.text}">{_unbroken(key)}</b>&nbsp;{_unbroken(what)}'
            for key, what in keys.items()
        )

    def _follow_comparison(self) -> None:
        self._refresh()
        if self._comparison.pair:
            self._take_focus()

    def _status_line(self) -> str:
        """What the toolbar and the Summary would say, were they not hidden."""
        document = self._document
        settings = document.network.settings
        protection = "No" if settings.protection == "none" else settings.protection.capitalize()
        result = _WITHOUT_A_DESIGN.get(document.outlook, "press F5 to solve")
        if document.design:
            result = f"{value_text(document.design)}, {document.standing}"
        return f"{protection} protection, {counted(settings.wavelengths, 'wavelength')}: {result}"

    def _take_focus(self) -> None:
        if not self.hasFocus():
            self._focus_before = QApplication.focusWidget()
            self.setFocus()

    def _walk(self) -> None:
        self.tour.walk()
        self._take_focus()

    def _play(self) -> None:
        self.keys.play_or_pause()
        self._take_focus()

    def _present(self) -> None:
        self._state.set_appearance(self._state.theme, not self._state.presenting)


def _button(text: str, icon_name: str, slot: Callable[[], None]) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setIcon(icon(icon_name))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the bar keeps the focus, and with it the keys
    button.clicked.connect(slot)
    return button


def _unbroken(text: str) -> str:
    return text.replace(" ", "&nbsp;")
