"""The strip below the switches: all the node's transmitters and receivers, and the traffic groomed between them."""

from collections.abc import Iterator, Sequence

from wdmgui.design.cross_connects import CrossConnect, Transceivers, groomed_at, transceivers_at
from wdmgui.design.wording import amount_text
from wdmgui.gui.drawing.shapes import Arrowhead, Disc, Label, Line, Point, Rect, Shape
from wdmgui.gui.drawing.style import SMALL, CanvasStyle
from wdmgui.gui.model.solved import Solved
from wdmgui.network.model import is_router
from wdmgui.network.phrases import counted

HEIGHT = 46
_SIDE_SHARE = 0.36
_NARROWEST = 2.5
_GROOMED = "received, then sent on"


def electronics(
    solved: Solved, node: str, lit: Sequence[CrossConnect], style: CanvasStyle, area: Rect
) -> Iterator[Shape]:
    """`lit` has the node's cross-connects that carry light."""
    theme = style.theme
    yield Label("", area.size, outline=theme.line, centre=area.centre)
    if is_router(solved.network, node):
        yield style.text("No transceivers: light only passes through.", theme.muted, centre=area.centre)
        return
    inner = area.grown(-6 * style.scale)
    width = _SIDE_SHARE * inner.size.real
    for noun, left in (("transmitter", inner.left), ("receiver", inner.right - width)):
        transceivers = transceivers_at(solved.network, node, f"{noun}s", lit)
        yield from _bank(style, transceivers, noun, inner._replace(left=left, right=left + width))
    yield from _grooming(solved, node, style, inner._replace(left=inner.left + width, right=inner.right - width))


def _bank_text(transceivers: Transceivers, noun: str) -> str:
    used = len(transceivers.in_use)
    if transceivers.kind == "unlimited":
        return f"{counted(used, noun)}, with no limit"
    in_all = counted(used + len(transceivers.idle), f"{transceivers.kind} {noun}")
    return f"{in_all}, {used:,} in use"


def _bank(style: CanvasStyle, transceivers: Transceivers, noun: str, area: Rect) -> Iterator[Shape]:
    """A symbol for each, filled while it is in use, unless they are too many to tell apart."""
    title = style.text(_bank_text(transceivers, noun), "", SMALL + 1, bold=True, widest=area.size.real, kind="bank")
    yield title.starting_at(complex(area.left - 2, area.top + 0.2 * area.size.imag))
    each: list[tuple[int | None, bool]] = [(k, True) for k in transceivers.in_use]
    each += [(k, False) for k in transceivers.idle]
    if transceivers.kind == "fixed":
        each.sort(key=lambda one: one[0] or 0)
    step = min(area.size.real / max(len(each), 1), 19 * style.scale)
    if step < _NARROWEST:
        return
    for place, (k, in_use) in enumerate(each):
        centre = complex(area.left + (place + 0.5) * step, area.top + 0.76 * area.size.imag)
        colour = style.wavelength(k) if k else style.theme.muted
        if transceivers.kind == "tunable":
            yield from _dial(style, centre, min(0.44 * step, 8 * style.scale), colour, in_use)
        else:
            size = complex(0.8 * step, 14 * style.scale)
            fill = colour if in_use else None
            yield Label("", size, fill=fill, outline=colour, centre=centre, corner=0, kind="fixed", about=k)


def _dial(style: CanvasStyle, centre: Point, radius: float, colour: str, in_use: bool) -> Iterator[Shape]:
    """A tunable transceiver: a circle with the slanting arrow that marks anything adjustable."""
    way = (1 - 1j) / 2**0.5
    yield Disc(centre, radius * 0.8, colour if in_use else None, colour, kind="tunable")
    yield Line((centre - 1.3 * radius * way, centre + radius * way), style.theme.text, 1.1 * style.scale)
    yield Arrowhead(centre + 1.6 * radius * way, way, style.theme.text, 0.7 * radius, 0.6 * radius)


def _grooming(solved: Solved, node: str, style: CanvasStyle, area: Rect) -> Iterator[Shape]:
    """An arrow from the receivers back to the transmitters."""
    theme = style.theme
    groomed = groomed_at(solved.design, node)
    room = area.size.real - 8
    if not groomed:
        yield style.text(
            f"No traffic is groomed\n({_GROOMED})", theme.muted, SMALL + 1, centre=area.centre, widest=room
        )
        return
    amount = amount_text(solved.network, groomed)
    label = style.text(f"{amount} groomed:\n{_GROOMED}", "", SMALL + 1, widest=room, kind="groomed", about=groomed)
    label.fill = theme.canvas
    label.corner = 0
    label.centre = area.centre
    tip = complex(area.left + 8 * style.scale, area.centre.imag)
    yield Line((tip + 6 * style.scale, tip + area.size.real - 16 * style.scale), theme.muted, 2 * style.scale)
    yield Arrowhead(tip, -1, theme.muted, 9 * style.scale, 8 * style.scale)
    yield label
