from PySide6.QtCore import QSize

from wdmgui.bundled import RESOURCES
from wdmgui.gui.shell.style import apply_theme
from wdmgui.gui.theme import DARK, LIGHT
from wdmgui.gui.widgets.icons import icon


def solid_colours(pixmap):
    image = pixmap.toImage()
    pixels = (image.pixelColor(x, y) for x in range(0, image.width(), 2) for y in range(0, image.height(), 2))
    return {pixel.name() for pixel in pixels if pixel.alpha() == 255}


def test_every_icon_draws_at_the_screens_density():
    for file in (RESOURCES / "icons").glob("*.svg"):
        pixmap = icon(file.stem).pixmap(QSize(24, 24), 2.0)
        assert pixmap.width() == 48 and solid_colours(pixmap), file.name


def test_an_icon_follows_the_theme(qapp):
    save = icon("save")
    for theme in (DARK, LIGHT):
        apply_theme(qapp, theme)
        assert solid_colours(save.pixmap(48)) == {theme.text}
