"""The manual, read offline from the Markdown pages that ship with the program."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QMainWindow, QTextBrowser, QWidget

from wdmgui import bundled
from wdmgui.gui.widgets.actions import action
from wdmgui.gui.widgets.layouts import hbox

FIRST_PAGE = "tutorial.md"
_MARGIN = 22


class Manual(QMainWindow):
    """The manual's window: contents, page and search."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("wdmgui manual")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.pages = sorted(bundled.DOCS.glob("*.md"), key=lambda page: (page.name != FIRST_PAGE, _title(page)))
        self.page = _Page()
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setFrameShape(QFrame.Shape.NoFrame)
        self.contents.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 27)
        self.contents.addItems([_title(page) for page in self.pages])
        self.contents.currentRowChanged.connect(lambda row: self.page.setSource(QUrl.fromLocalFile(self.pages[row])))
        self.page.sourceChanged.connect(self._mark_in_contents)
        body = QWidget()
        hbox(body, self.contents, self.page, stretch=self.page, spacing=1)
        self.setCentralWidget(body)
        self._build_toolbar()
        self.resize((self.screen().availableSize() * 0.88).boundedTo(QSize(1100, 900)))
        self.contents.setCurrentRow(0)
        self.page.setFocus()

    def _build_toolbar(self) -> None:
        bar = self.addToolBar("Manual")
        bar.setMovable(False)
        key = QKeySequence.StandardKey
        back = action(self, "Back", self.page.backward, [key.Back], "back")
        forward = action(self, "Forward", self.page.forward, [key.Forward], "forward")
        for step, available in ((back, self.page.backwardAvailable), (forward, self.page.forwardAvailable)):
            step.setEnabled(False)
            available.connect(step.setEnabled)
            bar.addAction(step)
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setMaximumWidth(260)
        self.search.returnPressed.connect(self._find_next)
        bar.addWidget(self.search)
        self.addAction(action(self, "Search", self.search.setFocus, [key.Find]))
        self.addAction(action(self, "Close", self.close, [key.Close, "Esc"]))

    def _mark_in_contents(self, url: QUrl) -> None:
        names = [page.name for page in self.pages]
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(names.index(url.fileName()) if url.fileName() in names else -1)

    def _find_next(self) -> None:
        """Further down this page, then in the pages after it, and round again."""
        words = self.search.text().strip()
        row = self.contents.currentRow()
        if not words or self.page.find(words):
            return
        for page in self.pages[row + 1 :] + self.pages[: row + 1]:
            if words.lower() in page.read_text(encoding="utf-8").lower():
                self.contents.setCurrentRow(self.pages.index(page))
                self.page.moveCursor(QTextCursor.MoveOperation.Start)
                if self.page.find(words):
                    return
        self.search.selectAll()
        self.statusBar().showMessage("Not found in the manual", 3000)


class _Page(QTextBrowser):
    """Qt's Markdown, with what it lacks: anchors on headings, pictures that fit, and room to breathe."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self.setFrameShape(QFrame.Shape.NoFrame)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.12)
        self.setFont(font)
        self.anchorClicked.connect(self.follow)
        self.sourceChanged.connect(self._format)

    def follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif url.fileName().endswith(".md") and Path(url.toLocalFile()).is_file():
            self.setSource(url)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            self.reload()  # links and code are coloured as they are read

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _format(self, url: QUrl) -> None:
        edit = QTextCursor(self.document())
        edit.beginEditBlock()
        self.document().setDocumentMargin(_MARGIN)
        for block in self._blocks():
            style = block.blockFormat()
            if style.headingLevel():
                style.setTopMargin(20 if block.position() else 0)
                style.setBottomMargin(6)
            elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
                style.setBackground(self.palette().window())
                style.setNonBreakableLines(False)
            QTextCursor(block).setBlockFormat(style)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                grid = table.format()
                grid.setCellPadding(5)
                grid.setTopMargin(8)
                grid.setBottomMargin(8)
                grid.setBorderStyle(grid.BorderStyle.BorderStyle_Solid)
                grid.setBorderBrush(self.palette().mid())
                table.setFormat(grid)
        edit.endEditBlock()
        self._fit_pictures()
        for block in self._blocks():
            if url.fragment() and block.blockFormat().headingLevel() and _anchor(block.text()) == url.fragment():
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top) - _MARGIN)

    def _fit_pictures(self) -> None:
        """Scale each once and smoothly; Qt would scale it at every repaint, and coarsely."""
        document, density = self.document(), self.devicePixelRatioF()
        room = max(self.viewport().width() - 2 * _MARGIN - 4, 100)
        for name in {style.toImageFormat().name() for style in document.allFormats() if style.isImageFormat()}:
            picture = QImage(document.baseUrl().resolved(QUrl(name)).toLocalFile())
            if not picture.isNull():
                width = round(min(picture.width(), room) * density)
                picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                picture.setDevicePixelRatio(density)
                for key in (QUrl(name), document.baseUrl().resolved(QUrl(name))):
                    document.addResource(QTextDocument.ResourceType.ImageResource, key, picture)
        document.markContentsDirty(0, document.characterCount())


def _title(page: Path) -> str:
    heading = re.search(r"^# (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return heading[1].replace("`", "") if heading else page.stem


def _anchor(heading: str) -> str:
    """The name that GitHub gives a heading, so that one link works in both places."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
