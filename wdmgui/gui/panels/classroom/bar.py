"""The bar under the canvas: the tour's captions, and the keys that drive a presentation."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeySequence, QPalette, QResizeEvent, QShortcut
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

from wdmgui.engine.runtime.request import MAX_WAVELENGTHS
from wdmgui.gui.model.comparison import PROTECTIONS, Choices, Comparison
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.scope import steppable_lightpaths, stepped
from wdmgui.gui.model.tour import SECONDS_PER_CUT, Tour
from wdmgui.gui.model.view_state import VIEWS, ViewState
from wdmgui.gui.theme import DARK, LIGHT
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.icons import icon
from wdmgui.gui.widgets.layouts import hbox
from wdmgui.gui.widgets.plain import plain_label
from wdmgui.network.phrases import counted, quantity

_CAPTION_LINES = 2
_USUAL_KEYS = {
    "← →": "step",
    "W": "walk-through",
    "C": "cut",
    "P": "play cuts",
    "L": "lightpath",
    "R": "repair",
    "D": "protection",
    "+ −": "wavelengths",
    "F3": "schemes",
    "F4": "shared/dedicated",
    "V": "view",
    "M": "model",
    "T": "theme",
    "Esc": "back",
}
_SPARED_KEYS = ("T", "V", "L", "P", "+ −", "D", "F4", "W", "F3", "Shift+click", "Space")
"""Those that go unnamed, in this order, where the line is too short for all."""
_COMPARING_KEYS = {"C": "next cut", "Shift+click": "second cut", "← →": "lightpath", "Space": "replay", "R": "repair"}
_SCHEME_KEYS = {"1 2": "other scheme", "F": "table of figures"}
_RUN_KEYS = {"1 2": "other run"}
_PROTECTION_KEYS = {"+ −": "wavelengths"}


class ClassroomBar(QWidget):
    """Shows the tour's caption and buttons, and holds the presentation's keys."""

    solve_wanted = Signal()
    model_wanted = Signal()
    replay_wanted = Signal()

    def __init__(self, document: Document, state: ViewState, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._state = document, state
        self.tour, self._comparison = Tour.of(state), Comparison.of(state)
        self._focus_before: QWidget | None = None
        self.walk_action = action(self, "&Walk Through the Design", self._walk, ["F6"], "forward")
        self.play_action = action(self, "Play All &Cuts", self._play, ["F7"], "play")
        self.present_action = action(self, "&Presentation Mode", self._present, ["F11"], "present", checkable=True)
        tip = "Cut a link, and watch two ways of surviving it at once"
        self.schemes_action = action(self, "&Schemes Side by Side", self._compare_schemes, ["F3"], tip=tip)
        tip = "Show this network solved both ways. Your own design stays as it is."
        self.protections_action = action(self, "Shared against &Dedicated", self._compare_protections, ["F4"], tip=tip)
        self._about_a_design = [self.walk_action, self.play_action, self.schemes_action, self.protections_action]
        self.menu_actions = [*self._about_a_design, None, self.present_action]

        self.title, self.caption, self.counter = plain_label(), plain_label(), QLabel()
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.keys = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True, alignment=Qt.AlignmentFlag.AlignCenter)
        self.pause = self._button("Pause", "pause", self._pause_or_resume)
        self.back = self._button("Back", "back", self.tour.back)
        self.next = self._button("Next", "forward", self.tour.forward)
        self.finish = self._button("Close", "close", self.tour.end)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Time for each cut")
        self.speed.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.speed.addItems([f"{seconds} s each" for seconds in SECONDS_PER_CUT])
        self.speed.activated.connect(lambda index: self.tour.set_seconds_per_cut(SECONDS_PER_CUT[index]))
        self._lay_out()

        self._shortcuts = [
            self._shortcut(keys, slot)
            for keys, slot in (
                ("Right Down PgDown", self._next),
                ("Left Up PgUp", self._back),
                ("Space", self._space),
                ("W", self._walk),
                ("C", self._next_cut),
                ("P", self._play),
                ("S", self._next_speed),
                ("L", self._next_lightpath),
                ("R", self._reset),
                ("D", self._switch_protection),
                ("+ =", partial(self._add_wavelengths, 1)),
                ("-", partial(self._add_wavelengths, -1)),
                ("V", self._next_view),
                ("M", self._show_model),
                ("T", self._switch_theme),
                ("1", partial(self._comparison.choose_next, 0)),
                ("2", partial(self._comparison.choose_next, 1)),
                ("F", self._comparison.toggle_table),
                ("Escape", self._escape),
            )
        ]
        for signal in (self.tour.changed, state.changed):
            signal.connect(self._refresh)
        self._comparison.chosen.connect(self._follow_comparison)
        state.appearance_changed.connect(self._restyle)
        self._restyle()

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.keys.setText(self._keys_text())

    def _button(self, text: str, icon_name: str, slot: Callable[[], None]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setIcon(icon(icon_name))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the bar keeps the focus, and with it the keys
        button.clicked.connect(slot)
        return button

    def _shortcut(self, keys: str, slot: Callable[[], None]) -> QShortcut:
        shortcut = QShortcut(self)
        shortcut.setKeys([QKeySequence(key) for key in keys.split()])
        shortcut.activated.connect(slot)
        return shortcut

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
        layout.addWidget(self.keys)

    def _restyle(self) -> None:
        theme, presenting = self._state.theme, self._state.presenting
        # The back of the hall needs type in proportion to the screen, whatever its resolution.
        pixels = (
            max(20, self.screen().size().height() // 32) if presenting else round(self.fontInfo().pixelSize() * 1.2)
        )
        for label, scale, colour in (
            (self.title, 1.0, theme.accent),
            (self.caption, 1.0, theme.text),
            (self.counter, 0.8, theme.muted),
            (self.keys, 0.6 if presenting else 0.8, theme.muted),
        ):
            font, palette = QFont(self.font()), label.palette()
            font.setPixelSize(round(pixels * scale))
            font.setBold(label is self.title)
            label.setFont(font)
            palette.setColor(QPalette.ColorRole.WindowText, QColor(colour))
            label.setPalette(palette)
        self.setContentsMargins(pixels // 2, 0, pixels // 2, 0)
        context = Qt.ShortcutContext.WindowShortcut if presenting else Qt.ShortcutContext.WidgetWithChildrenShortcut
        for shortcut in self._shortcuts:
            shortcut.setContext(context)
        self.present_action.setChecked(presenting)
        self._refresh()
        if presenting:
            self._take_focus()

    def _refresh(self) -> None:
        tour, presenting, design = self.tour, self._state.presenting, self._document.design
        comparing = self._comparison.pair is not None
        for command in self._about_a_design:
            command.setEnabled(bool(design and design.lightpaths))
        self.protections_action.setVisible(not self._document.network.exercise)  # it would solve
        status = self._status_line() if presenting and not comparing else ""  # it would be true of one side only
        title, caption = (tour.step.title, tour.step.caption) if tour.step else (status, "")
        if tour.step:  # the banner tells what a cut does, but gives way to the walk-through
            caption = "" if tour.of_cuts else f"{caption} {self._state.rerouting_text}".strip()
        quiet = presenting and self._explores_a_comparison  # the cut is named above the maps, which keep their size
        title *= not quiet
        for label, text in ((self.title, title), (self.caption, caption)):
            label.setText(text)
            label.setVisible(bool(text))
        # Room for the usual caption, so that the canvas does not change size at every step.
        lines = _CAPTION_LINES + presenting
        self.caption.setMinimumHeight(lines * self.caption.fontMetrics().lineSpacing())
        pace = f"{tour.seconds_per_cut} s each  ·  " * (presenting and tour.of_cuts)
        self.counter.setText(f"{pace}{tour.index + 1} of {tour.length}  " if tour.step else "")
        self.speed.setVisible(tour.of_cuts)
        self.speed.setCurrentIndex(SECONDS_PER_CUT.index(tour.seconds_per_cut))
        self.counter.setVisible(bool(tour.step) and not quiet)
        self.back.setEnabled(tour.index > 0)
        self.next.setEnabled(tour.index + 1 < tour.length)
        self.pause.setVisible(tour.of_cuts)
        self.pause.setText("Pause" if tour.playing else "Play")
        self.pause.setIcon(icon("pause" if tour.playing else "play"))
        self._controls.setVisible(bool(tour.step) and not presenting)
        self.keys.setText(self._keys_text())
        self.keys.setVisible(presenting or (comparing and not tour.step))
        wanted = presenting or comparing or bool(tour.step)
        if not wanted and self.hasFocus() and self._focus_before and isValid(self._focus_before):
            self._focus_before.setFocus()
        self.setVisible(wanted)

    def _keys_text(self) -> str:
        keys = _USUAL_KEYS
        if self.tour.step and self.tour.of_cuts:
            keys = {key: what for key, what in keys.items() if key != "W"} | {"S": "speed"}
        if self._explores_a_comparison:
            more = _PROTECTION_KEYS if self._comparison.of_protections else _RUN_KEYS
            more = _SCHEME_KEYS if self._comparison.of_schemes else more
            keys = _COMPARING_KEYS | more | {"Esc": "back"}
        bold = QFont(self.keys.font())
        bold.setBold(True)
        plain, strong = self.keys.fontMetrics().horizontalAdvance, QFontMetrics(bold).horizontalAdvance
        for spared in _SPARED_KEYS:
            if sum(strong(key) + plain(f" {what}   ") for key, what in keys.items()) > self.keys.width():
                keys = {key: what for key, what in keys.items() if key != spared}
        return " &nbsp; ".join(
            f'<b style="color: {self._state.theme.text}">{_unbroken(key)}</b>&nbsp;{_unbroken(what)}'
            for key, what in keys.items()
        )

    @property
    def _explores_a_comparison(self) -> bool:
        """Within the walk-through, the keys still lead through its steps."""
        return self._comparison.pair is not None and not (self.tour.step and not self.tour.of_cuts)

    def _follow_comparison(self) -> None:
        was_hidden = self.isHidden()
        self._refresh()
        if self._comparison.pair and was_hidden:
            self._take_focus()

    def _compare_schemes(self) -> None:
        comparison = self._comparison
        self._compare(None if comparison.of_schemes and not comparison.schemes.problem else comparison.scheme_pair)

    def _compare_protections(self) -> None:
        self._compare(None if self._comparison.of_protections else PROTECTIONS)

    def _compare(self, pair: Choices | None) -> None:
        self._comparison.show(pair)
        if pair:
            self._take_focus()

    def _status_line(self) -> str:
        """What the toolbar and the Summary would say, were they not hidden."""
        solved, settings = self._document.solved, self._document.network.settings
        protection = "No" if settings.protection == "none" else settings.protection.capitalize()
        if solved:
            spare = counted(solved.use.spare_channels, "spare channel")
            result = f"congestion {quantity(solved.design.congestion)}, {spare}"
        else:
            result = {"idle": "press F5 to solve", "solving": "solving…", "failed": "no design"}[self._document.outlook]
        return f"{protection} protection, {counted(settings.wavelengths, 'wavelength')}: {result}"

    def _take_focus(self) -> None:
        if not self.hasFocus():
            self._focus_before = QApplication.focusWidget()
            self.setFocus()

    def _walk(self) -> None:
        self.tour.walk()
        self._take_focus()

    def _play(self) -> None:
        if self.tour.step and self.tour.of_cuts:
            self._pause_or_resume()
        else:
            self.tour.play_cuts()
        self._take_focus()

    def _present(self) -> None:
        self._state.set_appearance(self._state.theme, not self._state.presenting)

    def _pause_or_resume(self) -> None:
        self.tour.set_playing(not self.tour.playing)

    def _next(self) -> None:
        if self._explores_a_comparison:
            self._next_lightpath()
        elif self.tour.step:
            self.tour.forward()
        else:
            self.tour.walk()

    def _back(self) -> None:
        if self._explores_a_comparison:
            self._state.select(self._comparison.stepped(-1))
        else:
            self.tour.back()

    def _space(self) -> None:
        if self._explores_a_comparison and not self.tour.playing:
            self.replay_wanted.emit()
        elif self.tour.step and self.tour.of_cuts:
            self._pause_or_resume()
        else:
            self._next()

    def _next_cut(self) -> None:
        if self.tour.step and self.tour.of_cuts and self.tour.index + 1 < self.tour.length:
            self.tour.forward()
        else:
            self.tour.play_cuts(paused=True)

    def _next_lightpath(self) -> None:
        if self._explores_a_comparison:
            self._state.select(self._comparison.stepped(1))
            return
        if not self.tour.of_cuts:
            self.tour.end()
        state, solved = self._state, self._document.solved
        if solved:
            state.select(stepped(steppable_lightpaths(solved, state.outage, state.filters), state.selection, 1))

    def _next_speed(self) -> None:
        index = SECONDS_PER_CUT.index(self.tour.seconds_per_cut) + 1
        self.tour.set_seconds_per_cut(SECONDS_PER_CUT[index % len(SECONDS_PER_CUT)])

    def _reset(self) -> None:
        self.tour.end()
        self._state.reset()

    def _switch_protection(self) -> None:
        shared = self._document.network.settings.protection == "shared"
        self._try("Change protection", protection="dedicated" if shared else "shared")

    def _add_wavelengths(self, more: int) -> None:
        count = self._document.network.settings.wavelengths + more
        if 1 <= count <= MAX_WAVELENGTHS:
            self._try("Change wavelengths", wavelengths=count)

    def _try(self, name: str, **settings: object) -> None:
        self.tour.end()
        document = self._document
        only_trying = self._state.presenting and document.path is None and not document.edited
        document.edit(name, document.network.with_settings(**settings))
        if only_trying:  # on a sample, this is no work to be asked about when the next is opened
            document.undo_stack.setClean()
        self.solve_wanted.emit()

    def _next_view(self) -> None:
        self._state.set_view(VIEWS[(VIEWS.index(self._state.view) + 1) % len(VIEWS)])

    def _show_model(self) -> None:
        self._comparison.close()  # the model points at the usual canvas
        self.model_wanted.emit()

    def _switch_theme(self) -> None:
        self._state.set_appearance(LIGHT if self._state.theme == DARK else DARK, self._state.presenting)

    def _escape(self) -> None:
        """Back out by one step: from a tour, what is selected, cut or filtered, a comparison, and presenting."""
        if self._comparison.shows_table:
            self._comparison.toggle_table()
        elif self.tour.step:
            self.tour.end()
        elif self._state.back_out():
            pass
        elif self._comparison.pair:
            self._comparison.close()
        elif self._state.presenting:
            self._present()


def _unbroken(text: str) -> str:
    return text.replace(" ", "&nbsp;")
