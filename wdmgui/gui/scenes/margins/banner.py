"""A caption as shapes. Text that would not fit is set smaller, not cut."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from wdmgui.design.model import Design
from wdmgui.design.wording import sentence, value_text
from wdmgui.gui.drawing.shapes import Label, Point, Rect, Shape
from wdmgui.gui.drawing.style import LARGE, NORMAL, CanvasStyle
from wdmgui.gui.model.selection import ViewAction
from wdmgui.network.objectives import LIGHTPATHS
from wdmgui.network.phrases import counted

_PADDING = 3
_MARGIN = 12
_GAP = 6
_LINES, _MOST_LINES = 2, 5
_SHRINKING = (1, 0.93, 0.86, 0.79, 0.72)
_ROOMY = 1.15
_URGENT = 1.5
_READABLE = 0.86


class Caption(NamedTuple):
    """The text above the canvas."""

    headline: str = ""
    detail: str = ""
    tone: Literal["", "accent", "good", "warning", "danger"] = ""
    """The name of a colour of the theme, or "" for none."""
    view_actions: tuple[ViewAction, ...] = ()
    urgent: bool = False
    """It is set large, in as many lines as it takes."""


def design_headline(design: Design) -> str:
    """How many lightpaths it has, and the value of its objective."""
    if design.objective == LIGHTPATHS:
        return value_text(design)
    return f"{counted(len(design.lightpaths), 'lightpath')}, {value_text(design)}"


def banner_height(style: CanvasStyle, caption: Caption, width: float, *, fixed: bool = False, also: str = "") -> int:
    """What `caption` needs. If `fixed`, one height for all usual captions and for the detail `also`, so that the
    canvas does not jump."""
    size = _URGENT if caption.urgent else 1
    lines = min(len(style.wrapped(caption.detail, NORMAL * size, width - 2 * _MARGIN)), _MOST_LINES)
    if fixed and not caption.urgent:
        lines = _LINES if caption.headline else max(lines - 1, _LINES)
        needed = _READABLE * len(style.wrapped(also, NORMAL * _READABLE, width - 2 * _MARGIN))
        lines = max(lines, min(math.ceil(needed), _MOST_LINES))
    return round(_headline_height(style, size) + lines * _line_height(style, NORMAL * size) + 2 * _PADDING + 2)


def banner_shapes(style: CanvasStyle, caption: Caption, width: float, height: float) -> list[Shape]:
    """The headline with the buttons to its right, and the detail below."""
    colour = getattr(style.theme, caption.tone or "accent")
    size = _URGENT if caption.urgent else 1
    top = _headline_height(style, size) if caption.headline else 0
    middle = _PADDING + 1 + top / 2
    buttons = _buttons(style, caption, colour, complex(width - _MARGIN / 2 - 2, middle))
    shapes: list[Shape] = []
    if caption.tone:
        whole = complex(width, height)
        shapes.append(Label("", whole - 6 - 2j, fill=style.tint(colour, 0.13), outline=colour, centre=whole / 2))
    if caption.headline:
        right = buttons[0].rect.left - _GAP if buttons else width - _MARGIN
        caption = _with_a_fitting_headline(style, caption, LARGE * size, right - _MARGIN)
        headline = _headline(style, caption.headline, LARGE * size, right - _MARGIN)
        shapes.append(headline.starting_at(complex(_MARGIN - 2, middle)))
    area = Rect(_MARGIN, _PADDING + top, width - _MARGIN, height - _PADDING + 1)
    return [*shapes, *_detail(style, caption, NORMAL * size, area), *buttons]


def _buttons(style: CanvasStyle, caption: Caption, colour: str, right: Point) -> list[Label]:
    """From left to right, in a row that ends at `right`."""
    buttons: list[Label] = []
    for view_action in reversed(caption.view_actions):
        button = style.pill(view_action.text, colour, NORMAL, kind="button", about=view_action)
        button.size += 6 * style.scale + 1j
        buttons.insert(0, button.starting_at(right - button.size.real))
        right -= button.size.real + _GAP
    return buttons


def _with_a_fitting_headline(style: CanvasStyle, caption: Caption, size: float, room: float) -> Caption:
    """Of a headline that is too long, what follows the colon opens the detail."""
    start, _, rest = caption.headline.partition(": ")
    if not rest:
        return caption
    at_its_smallest = style.text(caption.headline, "", size * min(_SHRINKING), bold=True, widest=1e6)
    if at_its_smallest.size.real <= room:
        return caption
    return caption._replace(headline=start, detail=f"{sentence(rest)} {caption.detail}".strip())


def _headline(style: CanvasStyle, text: str, size: float, room: float) -> Label:
    fitting = style.size_that_fits(text, [size * factor for factor in _SHRINKING], room, bold=True)
    return style.text(text, "", fitting, bold=True, widest=room)


def _detail(style: CanvasStyle, caption: Caption, size: float, area: Rect) -> Iterator[Label]:
    """In the largest type at which it fits. An answer may be set larger than a description."""
    factors = (_ROOMY, *_SHRINKING) if caption.tone and not caption.urgent else _SHRINKING
    for factor in factors:
        lines = style.wrapped(caption.detail, size * factor, area.size.real)
        step = _line_height(style, size * factor)
        fitting = max(int(area.size.imag / step), 1)
        if len(lines) <= fitting:
            break
    else:
        lines[fitting - 1 :] = [" ".join(lines[fitting - 1 :])]  # which is then cut short
    colour = style.theme.text if caption.tone else style.theme.muted
    for row, line in enumerate(lines):
        label = style.text(line, colour, size * factor, widest=area.size.real + 2)
        yield label.starting_at(complex(area.left - 2, area.top + (row + 0.5) * step))


def _headline_height(style: CanvasStyle, size: float) -> float:
    return _line_height(style, LARGE * size) + 3 * style.scale


def _line_height(style: CanvasStyle, size: float) -> float:
    return style.text("λ", size=size).size.imag
