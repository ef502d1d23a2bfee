"""A caption as shapes. Text that would not fit is set smaller, not cut."""

import math
from typing import Literal, NamedTuple

from wdmgui.gui.drawing.shapes import Label, Shape
from wdmgui.gui.drawing.style import LARGE, NORMAL, CanvasStyle
from wdmgui.gui.model.view_state import ViewAction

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
    theme = style.theme
    size = _URGENT if caption.urgent else 1
    inner = width - 2 * _MARGIN
    colour = getattr(theme, caption.tone or "accent")
    top = _headline_height(style, size) * bool(caption.headline)
    buttons = []
    right = width - _MARGIN / 2 - 2
    for view_action in reversed(caption.view_actions):
        button = style.pill(view_action.text, colour, NORMAL, kind="button", about=view_action)
        button.size += 6 * style.scale + 1j
        right -= button.size.real
        buttons.append(button.starting_at(complex(right, _PADDING + 1 + top / 2)))
        right -= _GAP
    labels = []
    if caption.headline:
        room = right - _MARGIN
        sizes = (LARGE * size * factor for factor in _SHRINKING)
        fits = (s for s in sizes if style.text(caption.headline, "", s, True, widest=1e6).size.real <= room)
        headline = style.text(caption.headline, "", next(fits, LARGE * size * _SHRINKING[-1]), True, widest=room)
        labels.append(headline.starting_at(complex(_MARGIN - 2, _PADDING + 1 + top / 2)))
    for factor in _SHRINKING if caption.urgent or not caption.tone else (_ROOMY, *_SHRINKING):
        small = NORMAL * size * factor
        lines = style.wrapped(caption.detail, small, inner)
        step = _line_height(style, small)
        fitting = max(int((height - top - 2 * _PADDING + 1) / step), 1)
        if len(lines) <= fitting:
            break
    lines[fitting - 1 :] = [" ".join(lines[fitting - 1 :])]
    for row, line in enumerate(filter(None, lines)):
        label = style.text(line, "" if caption.tone else theme.muted, small, widest=inner + 2)
        labels.append(label.starting_at(complex(_MARGIN - 2, _PADDING + top + (row + 0.5) * step)))
    if not caption.tone:
        return [*labels, *buttons]
    whole = complex(width, height)
    box = Label("", whole - 6 - 2j, fill=style.tint(colour, 0.13), outline=colour, centre=whole / 2)
    return [box, *labels, *buttons]


def _headline_height(style: CanvasStyle, size: float) -> float:
    return _line_height(style, LARGE * size) + 3 * style.scale


def _line_height(style: CanvasStyle, size: float) -> float:
    return style.text("λ", size=size).size.imag
