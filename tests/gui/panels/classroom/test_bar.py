from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from tests.ladder import AWKWARD_NAMES, cuts, ladder
from tests.viewing import raise_traffic, shown
from wdmgui.gui.model.selection import Filters, Selection
from wdmgui.gui.model.walkthrough import walk_through
from wdmgui.gui.panels.classroom.bar import ClassroomBar
from wdmgui.gui.theme import DARK

Key = Qt.Key


class Window(QWidget):
    def __init__(self, document, state):
        super().__init__()
        self.field, self.bar = QLineEdit(), ClassroomBar(document, state, self)
        layout = QVBoxLayout(self)
        layout.addWidget(self.field)
        layout.addWidget(self.bar)


def opened(qtbot, project=None):
    window, document, state = shown(qtbot, Window, project)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    return window, window.bar, document, state


def on_show(state):
    return state.view, state.selection, state.filters, state.overlay, state.cuts


def test_the_walk_through_goes_forward_and_back_and_tidies_up(qtbot):
    _, bar, document, state = opened(qtbot)
    assert not bar.isVisible()
    state.set_view("both")
    steps = walk_through(document.solved)
    bar.walk_action.trigger()
    for key, order in ((Key.Key_Right, steps), (Key.Key_Left, steps[::-1])):
        for step in order:
            assert (bar.title.text(), bar.caption.text()) == (step.title, step.caption)
            assert on_show(state) == (step.view, step.selection, step.filters, step.overlay, step.cuts)
            qtbot.keyClick(bar, key)
    qtbot.mouseClick(bar.next, Qt.MouseButton.LeftButton)
    assert bar.counter.text().strip() == f"2 of {len(steps)}"
    qtbot.keyClick(bar, Key.Key_Escape)
    assert not bar.isVisible()
    assert on_show(state) == ("both", Selection(), Filters(), None, ())
    document.jobs.shut_down()  # the last step asked for the schemes


def test_an_edit_ends_the_walk_through(qtbot):
    _, bar, document, state = opened(qtbot)
    bar.walk_action.trigger()
    raise_traffic(document)
    assert not bar.isVisible()
    assert state.overlay is None
    assert not bar.walk_action.isEnabled()


def test_a_cut_by_hand_stops_the_playing_and_stays(qtbot):
    _, bar, document, state = opened(qtbot)
    bar.play_action.trigger()
    assert (bar.title.text(), bar.tour.playing) == ("Cut link A-B", True)
    state.set_cuts(cuts(document.network, "D-F"))
    assert not bar.tour.playing
    assert not bar.isVisible()
    assert state.cuts == cuts(document.network, "D-F")


def test_presentation_mode_is_driven_by_keys_and_has_large_captions(qtbot):
    _, bar, document, state = opened(qtbot, ladder(AWKWARD_NAMES))
    usual = bar.caption.font().pixelSize()
    bar.present_action.trigger()
    assert state.presenting
    assert bar.key_line.isVisible()
    assert bar.caption.font().pixelSize() > 1.3 * usual
    qtbot.keyClicks(bar, "ll")
    assert state.selection == Selection(lightpaths=frozenset({2}))
    qtbot.keyClicks(bar, "ccvt")
    assert (state.cuts, state.view, state.theme) == (cuts(document.network, "C-D"), "planes", DARK)
    qtbot.keyClicks(bar, "rt")
    assert state.cuts == ()
    assert bar.title.textFormat() == bar.caption.textFormat() == Qt.TextFormat.PlainText
    qtbot.keyClick(bar, Key.Key_PageDown)
    assert "from <b>A&B</b> to =1+1" in bar.caption.text()
    qtbot.keyClick(bar, Key.Key_Escape)
    qtbot.keyClick(bar, Key.Key_L)
    qtbot.keyClick(bar, Key.Key_Escape)
    assert state.presenting and not bar.tour.step and not state.selection
    qtbot.keyClick(bar, Key.Key_Escape)
    assert state.presenting and bar.present_action.isChecked()


def test_cuts_play_at_the_chosen_speed(qtbot):
    _window, bar, _, _ = opened(qtbot)
    bar.play_action.trigger()
    qtbot.keyClick(bar, Key.Key_S)
    assert (bar.tour.timer.interval(), bar.speed.currentText()) == (4000, "4 s each")


def test_trying_settings_in_front_of_a_class_is_not_work_to_save_but_hides_none(qtbot):
    _window, bar, document, _ = opened(qtbot)
    bar.present_action.trigger()
    qtbot.keyClicks(bar, "d+")
    assert document.network.settings.protection == "dedicated" and not document.edited
    raise_traffic(document)
    qtbot.keyClicks(bar, "d")
    assert document.edited


def test_the_keys_leave_typing_alone_outside_a_presentation(qtbot):
    window, bar, _, state = opened(qtbot)
    bar.walk_action.trigger()
    window.field.setFocus()
    qtbot.keyClicks(window.field, "v c")
    qtbot.keyClick(window.field, Key.Key_PageDown)
    assert (window.field.text(), state.view, bar.tour.index) == ("v c", "physical", 0)


def test_the_focus_goes_back_to_where_it_was(qtbot):
    window, bar, _, _ = opened(qtbot)
    window.layout().addWidget(QLineEdit())
    window.field.setFocus()
    bar.walk_action.trigger()
    assert bar.hasFocus()
    qtbot.keyClick(bar, Key.Key_Escape)
    assert window.field.hasFocus()
