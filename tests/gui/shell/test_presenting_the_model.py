from PySide6.QtCore import Qt

from tests.builders import solved
from tests.gui.shell.driving import show
from wdmgui.engine.milp import families
from wdmgui.gui.model.selection import Selection


def test_row_19_is_explained_in_a_presentation(qtbot, window):
    show(window, *solved("lesson-sharing"))
    window.classroom.present_action.trigger()
    qtbot.waitUntil(window.classroom.hasFocus)
    qtbot.keyClick(window.classroom, Qt.Key.Key_M)
    page = window.places.model.rows
    assert page.isVisible() and window.canvas.isVisible()
    page.open_link(f"family/{families.TEXTBOOK.families.index(families.SHARING)}")
    qtbot.waitUntil(lambda: "λ1 on C → D, cutting A-B" in page.text.toPlainText(), timeout=20_000)
    rows = list(page.rows)
    sums = [[(term.indexes, term.value) for term in row.left.terms] for row in rows[:2]]
    assert sums == [[("A→B", 1), ("E→F", 0)], [("A→B", 0), ("E→F", 1)]]
    assert rows[0].remark == "lights the backup of A → B, not of E → F"
    for place, link in enumerate(("A-B", "E-F")):
        page.open_link(f"row/{place}")
        page.refresh_now()
        assert window.state.selection == Selection(lightpaths=frozenset({1, 2}), channel=(("C-D", "C"), 1))
        assert [cut.name for cut in window.state.cuts] == [link]
        assert page.rows == rows
