import os
import subprocess
import sys
from unittest.mock import Mock
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from tests.builders import solved
from tests.canvas_driver import Canvas
from wdmgui.gui.drawing import picture_files
from wdmgui.gui.model.selection import Filters
from wdmgui.gui.scenes import pictures
from wdmgui.gui.theme import LIGHT
from wdmgui.network import edits
from wdmgui.network.checks import InputError
from wdmgui.network.failures import link_failure
from wdmgui.network.model import Network


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_picture_has_the_views_cuts_filters_and_legend(qtbot):
    canvas = Canvas(qtbot, solved("four-medium"))
    k = canvas.document.design.lightpaths[0].primary.wavelength
    stroke = f'stroke="{LIGHT.wavelength(k).name()}"'.encode()
    assert stroke in canvas.area.picture("svg")
    canvas.state.set_filters(Filters(hidden_wavelengths=frozenset({k})))
    assert stroke not in canvas.area.picture("svg")
    canvas.state.set_cuts((link_failure(canvas.network.links[0]),))
    assert {canvas.area.banner.caption.headline, "backup, now lit"} <= set(texts(canvas.area.picture("svg")))


def test_a_picture_is_framed_on_the_network_whatever_the_window_and_may_be_bare(qtbot):
    wide, tall = (Canvas(qtbot, solved("four-medium"), size).area for size in ((1300, 400), (700, 900)))
    assert QImage.fromData(wide.picture("png")).size() == QImage.fromData(tall.picture("png")).size()
    bare = texts(wide.picture("svg", bare=True))
    assert "1" in bare and "Wavelengths" not in bare and wide.banner.caption.headline not in bare


def test_names_stay_text():
    network = edits.rename_node(edits.rename_node(solved("four-medium").network, "1", "<b>A&B</b>"), "2", "東京")
    assert {"<b>A&B</b>", "東京"} <= set(texts(pictures.render(network, None)))


@pytest.mark.parametrize("view", ["physical", "logical", "both"])
def test_each_view_is_rendered_in_each_format(view):
    project = solved("nsfnet")
    assert texts(pictures.render(*project, view)).count("Houston") == {"physical": 1, "logical": 2, "both": 3}[view]
    assert pictures.render(*project, view, "pdf").startswith(b"%PDF")
    image = QImage.fromData(pictures.render(*project, view, "png"))
    assert image.width() > 1200 and image.pixelColor(0, 0).name() == LIGHT.canvas


def test_every_plane_is_exported():
    project = solved("nsfnet")
    in_use = {f"λ{path.wavelength}" for p in project.design.lightpaths for path in p.paths.values()}
    assert {text for text in texts(pictures.render(*project, "planes")) if text.startswith("λ")} == in_use


def test_an_unknown_ending_is_refused():
    with pytest.raises(InputError, match="svg, pdf, png"):
        pictures.render(Network(), None, ending="gif")


def test_no_display_is_needed():
    script = "from wdmgui.gui.scenes.pictures import *; print(render(Network(), None, ending='png')[:4])"
    bare = {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    assert (
        "PNG"
        in subprocess.run([sys.executable, "-c", script], env=bare, capture_output=True, text=True, check=True).stdout
    )


@pytest.mark.parametrize(("system", "platform"), [("win32", "windows"), ("darwin", "offscreen")])
def test_pictures_use_a_platform_that_has_fonts(monkeypatch, system, platform):
    application = Mock(instance=lambda: None)
    monkeypatch.setattr(pictures, "QApplication", application)
    monkeypatch.setattr(pictures, "sys", Mock(platform=system))
    pictures.render(Network(), None)
    application.assert_called_once_with(["wdmgui", "-platform", platform])


def test_font_names_are_quoted(monkeypatch):
    monkeypatch.setattr(picture_files, "QFontInfo", lambda font: Mock(family=lambda: ".Q&A's 3"))
    svg = ElementTree.fromstring(pictures.render(solved("four-medium").network, None))
    assert {element.get("font-family") for element in svg.iter()} == {None, r"'.Q&A\'s 3', Verdana, sans-serif"}
