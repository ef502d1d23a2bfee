"""A PDF of A4 pages from simple HTML, laid out by Qt's rich text. Any thread may make one."""

from collections.abc import Iterator

from PySide6.QtCore import QBuffer, QEventLoop, QIODevice, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)

from wdmgui.gui.theme import LIGHT

_DOTS_PER_INCH = 96
_MARGINS_MM = QMarginsF(16, 15, 16, 10)
_FOOTER_PIXELS = 30
_TALLEST_PICTURE = 0.88
"""As a share of the page, so that a picture fits on one with its heading."""
_ROOM_FOR_A_SECTION = 130
"""A section starts on a new page unless so many pixels are left on this one."""


def pdf_of(html: str) -> bytes:
    """Pictures must be inline, as data URLs. Each page has the title and its number at the foot."""
    QEventLoop()  # gives this thread the event dispatcher that the layout's timers ask for
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS_MM, QPageLayout.Unit.Millimeter)
    page = QSizeF(writer.width(), writer.height() - _FOOTER_PIXELS)

    document = QTextDocument()
    document.documentLayout().setPaintDevice(writer)
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    document.setHtml(html)
    _fit_pictures(document, page)
    _lay_out(document, page)
    _keep_headings_with_their_sections(document, page)

    title = document.metaInformation(QTextDocument.MetaInformation.DocumentTitle)
    writer.setTitle(title)
    writer.setCreator("wdmgui")
    with QPainter(writer) as painter:
        for number in range(document.pageCount()):
            if number:
                writer.newPage()
            _paint_page(painter, document, page, number)
            _paint_footer(painter, page, title, f"{number + 1} of {document.pageCount()}")
    return bytes(buffer.data().data())


def _lay_out(document: QTextDocument, page: QSizeF) -> None:
    """All of it, at once. Qt's own partial layout after an edit loses paragraphs between tables."""
    document.setPageSize(page)
    document.pageCount()


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def _fit_pictures(document: QTextDocument, page: QSizeF) -> None:
    """Qt would draw each at its size in pixels. A picture is alone in its paragraph."""
    room = QSizeF(page.width(), page.height() * _TALLEST_PICTURE)
    for block in _blocks(document):
        if block.text().strip() != "\N{OBJECT REPLACEMENT CHARACTER}":
            continue
        cursor = QTextCursor(block)
        cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
        picture = cursor.charFormat().toImageFormat()
        if not picture.isValid():
            continue
        image = document.resource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()))
        size = QSizeF(image.size()).scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
        picture.setWidth(size.width())
        picture.setHeight(size.height())
        cursor.setCharFormat(picture)


def _keep_headings_with_their_sections(document: QTextDocument, page: QSizeF) -> None:
    layout = document.documentLayout()
    headings = [block for block in _blocks(document) if block.blockFormat().headingLevel() == 2]
    for heading in headings:
        top = layout.blockBoundingRect(heading).top()
        needed = max(top + _ROOM_FOR_A_SECTION, layout.blockBoundingRect(heading.next()).bottom())
        if needed // page.height() > top // page.height():
            on_a_new_page = heading.blockFormat()
            on_a_new_page.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            QTextCursor(heading).setBlockFormat(on_a_new_page)
            _lay_out(document, page)


def _paint_page(painter: QPainter, document: QTextDocument, page: QSizeF, number: int) -> None:
    top = number * page.height()
    painter.save()
    painter.translate(0, -top)
    document.drawContents(painter, QRectF(0, top, page.width(), page.height()))
    painter.restore()


def _paint_footer(painter: QPainter, page: QSizeF, title: str, number: str) -> None:
    font = QFont()
    font.setPointSize(7)
    painter.setFont(font)
    painter.setPen(QColor(LIGHT.muted))
    line = QRectF(0, page.height(), page.width(), _FOOTER_PIXELS)
    title = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, round(page.width() * 0.8))
    painter.drawText(line, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom, title)
    painter.drawText(line, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, number)
