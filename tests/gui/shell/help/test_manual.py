import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QImage

from wdmgui import bundled
from wdmgui.gui.shell.help.manual import Manual


@pytest.fixture
def manual(qtbot, tmp_path, monkeypatch):
    (tmp_path / "images").mkdir()
    picture = QImage(3000, 600, QImage.Format.Format_RGB32)
    picture.fill(0xFF00FF)
    picture.save(str(tmp_path / "images" / "wide.png"))
    (tmp_path / "tutorial.md").write_text("# Ten minutes\n\n![wide](images/wide.png)\n", encoding="utf-8")
    filler = "Filler.\n\n" * 100
    (tmp_path / "a.md").write_text(f"# A model\n\n{filler}## Rules, and `λ`\n\nNeedle\n\n{filler}", encoding="utf-8")
    monkeypatch.setattr(bundled, "DOCS", tmp_path)
    manual = Manual()
    qtbot.addWidget(manual)
    manual.show()
    return manual


def test_it_opens_at_the_tutorial_with_its_picture_fitted(manual):
    assert manual.contents.currentItem().text() == "Ten minutes"
    screen = manual.page.viewport().grab().toImage()
    assert screen.pixel(screen.width() - 40, 120) == 0xFFFF00FF
    assert manual.page.horizontalScrollBar().maximum() == 0


def test_a_link_goes_to_its_page_and_heading_and_back(manual):
    manual.page.follow(QUrl("a.md#rules-and-λ"))
    assert manual.contents.currentItem().text() == "A model"
    assert manual.page.cursorForPosition(QPoint(30, 30)).block().text() == "Rules, and λ"
    manual.page.follow(QUrl("../not-bundled.md"))
    manual.page.backward()
    assert manual.page.toPlainText().startswith("Ten minutes")


def test_search_goes_on_to_other_pages(qtbot, manual):
    qtbot.keyClicks(manual.search, "needle")
    qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.page.textCursor().selectedText() == "Needle"
