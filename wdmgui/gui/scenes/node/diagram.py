"""The optics of a node, from left to right: fibres in, demultiplexers, switches, multiplexers and fibres out."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wdmgui.design.channels import Channel
from wdmgui.design.cross_connects import CrossConnect, SwitchState, links_at
from wdmgui.gui.drawing.shapes import Arrowhead, Label, Line, Point, Polygon, Rect, Shape, clamp
from wdmgui.gui.drawing.style import NORMAL, SMALL, CanvasStyle
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.scenes.maps.cut_marks import cross
from wdmgui.gui.scenes.node.switches import Switch
from wdmgui.gui.scenes.paths.drawn_paths import name_of
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.model import Link

_TITLE = 19
_ROW = 18
_GAP = 8
_CAPTION = 16
_MOST_STRETCH = 1.5
_NAMES_SHARE = 0.62
"""Of a switch's width, on the left, in which lines run level and carry their names. They cross to the right of it."""
_EXIT_SHARE = 0.08
"""Of a switch's width, on the right, in which lines run level again."""
_LONGEST_NAME = 110
_LONGEST_SHORT_NAME = 5
_SHRINKING = (SMALL + 1, SMALL, SMALL - 1, SMALL - 2)
_WHEN_SET = (0.55, 0.6)
"""When, in the animation of a cut, a switch is set for a shared backup."""
_REMARKS = {
    SwitchState.DARK: "now dark",
    SwitchState.RESERVED: "backup, not set",
    SwitchState.READY: "backup, set",
    SwitchState.LIT_AS_SET: "backup, now lit",
    SwitchState.SET_NOW: "backup, now lit",
}


class Pen(NamedTuple):
    """How a path is drawn."""

    colour: str
    width: float
    dash: float = 0


def pen_for(style: CanvasStyle, state: SwitchState, colour: str, *, faded: bool = False) -> Pen:
    scale = style.scale
    if state is SwitchState.DARK:
        return Pen(style.tint(style.theme.muted, 0.3 if faded else 0.7), 1.6 * scale)
    if faded:
        colour = style.tint(colour, 0.28)
    if state is SwitchState.WORKING:
        return Pen(colour, (2 if faded else 3.2) * scale)
    if state is SwitchState.READY:
        return Pen(colour, 1.7 * scale, 5 * scale)
    if state is SwitchState.RESERVED:
        return Pen(colour, 1.3 * scale, 2 * scale)
    return Pen(colour, 4 * scale, 10 * scale)


def height_needed(links: int, local_rows: int) -> float:
    """For one switch and the gap below it, at a scale of 1."""
    return _TITLE + _ROW * (links + local_rows) + 4 + _GAP


def height_for_switches(area: Rect, scale: float) -> float:
    return area.size.imag - _CAPTION * scale


def _link_of(channel: Channel) -> str:
    (link, _), _ = channel
    return link


class Diagram:
    """The shapes of some switches in `area`. `lines` are those that stand for a lightpath, and can be clicked."""

    def __init__(
        self, state: RenderState, solved: Solved, style: CanvasStyle, area: Rect, page: Sequence[Switch]
    ) -> None:
        self._state = state
        self._solved = solved
        self._style = style
        self._page = page
        self._node = state.opened_node
        self._area = area._replace(top=area.top + _CAPTION * style.scale)
        network = state.network
        # Neighbours that lie higher on the map come higher here.
        self._links = sorted(
            links_at(network, self._node), key=lambda link: network.node_by_id[link.other_end(self._node)].y
        )
        self._place_of = {link.id: place for place, link in enumerate(self._links)}
        self._names = self._neighbour_names()
        longest = max((self._fibre_label("from", name).size.real for name in self._names), default=0)
        self._fibre_length = max(longest + 4, 44 * style.scale)
        self._prism_width = 14 * style.scale
        between = area.size.real - 2 * (self._fibre_length + self._prism_width)
        self._switch_width = min(0.76 * between, 440 * style.scale)
        self._tag_room = _NAMES_SHARE * self._switch_width - 8 * style.scale
        on_page = {connect.lightpath for switch in page for connect in switch.joined}
        self._selected = state.selection.lightpaths & on_page
        self._faint: list[Shape] = []
        self._tags: list[tuple[SwitchState, Label]] = []
        self.lines: list[Line[int]] = []
        self.shapes = self._compose()

    def _compose(self) -> list[Shape]:
        scale = self._style.scale
        heights = [height_needed(len(self._links), switch.local_rows) * scale for switch in self._page]
        stretch = clamp(self._area.size.imag / (sum(heights) or 1), 0.1, _MOST_STRETCH)
        top = self._area.centre.imag - stretch * sum(heights) / 2
        left = self._area.centre.real - self._switch_width / 2
        boxes: list[Shape] = []
        for place, (switch, height) in enumerate(zip(self._page, heights, strict=True)):
            frame = Rect(left, top, left + self._switch_width, top + stretch * height - _GAP * scale)
            boxes += self._box(switch, frame)
            self._wire(switch, place, frame)
            top += stretch * height
        lines = sorted(self.lines, key=lambda line: line.width)
        return [*boxes, *self._faint, *lines, *self._fibres(), *self._captions(), *self._tags_apart()]

    def _tags_apart(self) -> list[Label]:
        """Two paths may use one port, of which at most one has light. That one keeps its tag."""
        kept: list[Label] = []
        lit = [label for state, label in self._tags if state.has_light]
        unlit = [label for state, label in self._tags if not state.has_light]
        for label in [*lit, *unlit]:
            if not any(label.rect.grown(-2).meets(other.rect.grown(-2)) for other in kept):
                kept.append(label)
        return kept

    def _neighbour_names(self) -> list[str]:
        """Parallel links are numbered."""
        neighbours = [link.other_end(self._node) for link in self._links]
        names = []
        for place, neighbour in enumerate(neighbours):
            number = neighbours[: place + 1].count(neighbour)
            names.append(neighbour if neighbours.count(neighbour) == 1 else f"{neighbour} ({number})")
        return names

    def _fibre_label(self, word: str, name: str) -> Label:
        """Such as "from A". Long names take a line of their own, where the fibres are far enough apart."""
        style = self._style
        widest = min(_LONGEST_NAME * style.scale, 0.17 * self._area.size.real)
        are_long = max(map(len, self._names)) > _LONGEST_SHORT_NAME
        has_room = self._area.size.imag / len(self._links) >= 2.6 * _ROW * style.scale
        text = f"{word}\n{name}" if are_long and has_room else f"{word} {name}"
        sizes = _SHRINKING if are_long else (NORMAL,)
        return style.text(text, "", style.size_that_fits(text, sizes, widest, bold=True), bold=True, widest=widest)

    def _prism(self, place: int) -> tuple[float, float]:
        """The middle and the height of a link's demultiplexer and multiplexer."""
        step = self._area.size.imag / len(self._links)
        return self._area.top + (place + 0.5) * step, min(0.7 * step, 56 * self._style.scale)

    def _prism_port(self, link: Link, switch_place: int, *, incoming: bool) -> Point:
        middle, height = self._prism(self._place_of[link.id])
        y = middle + height * 0.8 * ((switch_place + 0.5) / len(self._page) - 0.5)
        inset = self._fibre_length + self._prism_width
        return complex(self._area.left + inset if incoming else self._area.right - inset, y)

    def _fibres(self) -> Iterator[Shape]:
        for link, name in zip(self._links, self._names, strict=True):
            yield from self._fibre(link, name, incoming=True)
            yield from self._fibre(link, name, incoming=False)

    def _fibre(self, link: Link, name: str, *, incoming: bool) -> Iterator[Shape]:
        style, theme = self._style, self._style.theme
        scale = style.scale
        middle, height = self._prism(self._place_of[link.id])
        inwards = 1 if incoming else -1
        outer = complex(self._area.left if incoming else self._area.right, middle)
        narrow = outer + inwards * self._fibre_length
        wide = narrow + inwards * self._prism_width
        fibre = (link.id, link.other_end(self._node) if incoming else self._node)
        is_cut = self._state.outage is not None and fibre in self._state.outage.dark
        colour = theme.danger if is_cut else theme.muted
        start, end = (outer, narrow) if incoming else (narrow, outer)
        yield Line((start, end - 8 * scale), colour, 4 * scale)
        yield Arrowhead(end, 1, colour, 10 * scale, 11 * scale)
        corners = (narrow - 0.14j * height, wide - 0.5j * height, wide + 0.5j * height, narrow + 0.14j * height)
        yield Polygon(corners, style.tint(theme.line, 0.7), theme.muted)
        label = self._fibre_label("from" if incoming else "to", name)
        label.centre = (outer + narrow) / 2 - 1j * (label.size.imag / 2 + 5 * scale)
        yield label
        if is_cut:
            yield from cross((outer + narrow) / 2 + 1j * scale, 6 * scale, theme.danger)

    def _captions(self) -> Iterator[Label]:
        style = self._style
        y = self._area.top - _CAPTION * style.scale / 2
        inset = self._fibre_length + self._prism_width / 2
        places = {
            "demultiplexers": self._area.left + inset,
            "a switch for each wavelength": self._area.centre.real,
            "multiplexers": self._area.right - inset,
        }
        for text, x in places.items():
            yield style.text(text, style.theme.muted, SMALL + 1, centre=complex(x, y))

    def _box(self, switch: Switch, frame: Rect) -> Iterator[Label]:
        style, theme = self._style, self._style.theme
        colour = style.wavelength(switch.wavelength)
        yield Label(
            "",
            frame.size,
            fill=theme.panel,
            outline=colour,
            centre=frame.centre,
            kind="switch",
            about=switch.wavelength,
        )
        title = style.pill(f"λ{switch.wavelength}", colour, NORMAL)
        yield title.starting_at(complex(frame.left, frame.top + title.size.imag / 2))
        if switch.count(SwitchState.SET_NOW):
            news = style.pill("set only now, after the cut", theme.text, SMALL + 1, appears=_WHEN_SET)
        elif switch.count(SwitchState.LIT_AS_SET):
            news = style.note("was set beforehand", theme.text, SMALL + 1)
        else:
            return
        news.centre = complex(frame.centre.real, title.centre.imag)
        yield news

    def _row(self, switch: Switch, frame: Rect, row: int) -> float:
        """The height of a row. The links' ports come first, and then the transceivers."""
        title = _TITLE * self._style.scale
        step = (frame.size.imag - title - 4 * self._style.scale) / (len(self._links) + switch.local_rows)
        return frame.top + title + (row + 0.5) * step

    def _wire(self, switch: Switch, place: int, frame: Rect) -> None:
        wired: set[Channel | None] = set()
        next_input = len(self._links)
        next_output = next_input + switch.entering_rows
        for connect, state in switch.joined.items():
            if connect.arrives and switch.has_input(connect):
                row_in = self._place_of[_link_of(connect.arrives)]
                wired.add(connect.arrives)
            else:
                row_in = next_input
                next_input += 1
            if connect.leaves and switch.has_output(connect):
                row_out = self._place_of[_link_of(connect.leaves)]
                wired.add(connect.leaves)
            else:
                row_out = next_output
                next_output += 1
            start = complex(frame.left, self._row(switch, frame, row_in))
            end = complex(frame.right, self._row(switch, frame, row_out))
            self._path(switch, place, connect, state, start, end)
        self._idle_ports(switch, place, frame, wired)

    def _idle_ports(self, switch: Switch, place: int, frame: Rect, wired: set[Channel | None]) -> None:
        """The wires with no path. One that shared backups reserve reaches a little way into the switch, and stops."""
        style = self._style
        reserved = {channel for connect in switch.reserved for channel in (connect.arrives, connect.leaves)}
        pen = pen_for(style, SwitchState.RESERVED, style.wavelength(switch.wavelength), faded=self._fades(None))
        for row, link in enumerate(self._links):
            y = self._row(switch, frame, row)
            for incoming in (True, False):
                start = link.other_end(self._node) if incoming else self._node
                channel = (link.id, start), switch.wavelength
                if channel in wired:
                    continue
                port = complex(frame.left if incoming else frame.right, y)
                prism = self._prism_port(link, place, incoming=incoming)
                if channel in reserved:
                    stub = port + (22 if incoming else -22) * style.scale
                    self._faint += [Line((prism, port), *pen), Line((port, stub), *pen, kind="reserved", about=channel)]
                else:
                    self._faint.append(Line((prism, port), style.tint(style.theme.line, 0.4), 1))

    def _fades(self, connect: CrossConnect | None, state: SwitchState = SwitchState.RESERVED) -> bool:
        """The selected lightpaths stand out; with none on this page, what a cut has changed."""
        if self._selected:
            return connect is None or connect.lightpath not in self._selected
        return self._state.outage is not None and not state.is_change

    def _path(
        self, switch: Switch, place: int, connect: CrossConnect, state: SwitchState, start: Point, end: Point
    ) -> None:
        """From `start` on the switch's left edge to `end` on its right, with the wires that lead there."""
        style = self._style
        faded = self._fades(connect, state)
        pen = pen_for(style, state, style.wavelength(switch.wavelength), faded=faded)
        bends = start + _NAMES_SHARE * self._switch_width
        straightens = end - _EXIT_SHARE * self._switch_width
        half = (straightens - bends).real / 2
        first_text, last_text = self._texts(switch, connect, state)
        first = self._tag(first_text, pen, state, faded=faded, is_equipment=not switch.has_input(connect))
        first.starting_at(start + 5 * style.scale)
        last = self._tag(last_text, pen, state, faded=faded, is_equipment=not switch.has_output(connect))
        last.starting_at(end - 5 * style.scale - last.size.real)
        pieces: list[tuple[Point, ...]] = [(bends, bends + half, straightens - half, straightens)]
        link_by_id = self._state.network.link_by_id
        if connect.arrives and switch.has_input(connect):
            pieces += [
                (self._prism_port(link_by_id[_link_of(connect.arrives)], place, incoming=True), start),
                (start, bends),
            ]
        else:
            pieces.append((first.centre, bends))
        if connect.leaves and switch.has_output(connect):
            pieces += [
                (straightens, end),
                (end, self._prism_port(link_by_id[_link_of(connect.leaves)], place, incoming=False)),
            ]
        else:
            pieces.append((straightens, last.centre))
        appears = _WHEN_SET if state is SwitchState.SET_NOW else None
        for points in pieces:
            self.lines.append(Line(points, *pen, kind="cross-connect", about=connect.lightpath, appears=appears))
        for label in (first, last):
            if label.text:
                label.kind = "port"
                label.about = connect
                label.appears = appears
                self._tags.append((state, label))

    def _texts(self, switch: Switch, connect: CrossConnect, state: SwitchState) -> tuple[str, str]:
        """What is written on the path at the left of the switch, and at the right.

        Lines change rows as they cross, so two tags on one row would read as a pair that they are not. Therefore only
        a receiver or a converter, which has a row to itself, is tagged on the right.
        """
        lightpath = self._solved.design.lightpath_by_id[connect.lightpath]
        name = name_of(self._solved, connect.lightpath)
        remark = _REMARKS.get(state, "")
        if connect.kind == "add":
            return self._wording(f"add {name}", f"add, to {lightpath.target}", remark), ""
        if connect.kind == "drop":
            return "", self._wording(f"drop {name}", f"drop, from {lightpath.source}", remark)
        if not switch.has_output(connect):
            return name, f"◆ convert to λ{connect.wavelengths[1]}"
        if not switch.has_input(connect):
            return f"◆ came on λ{connect.wavelengths[0]}: {name}", ""
        if remark:
            return self._wording(name, name, remark), ""
        return self._wording(f"{name} passes through", name, ""), ""

    def _wording(self, full: str, brief: str, remark: str) -> str:
        """The most that fits in large type. Only the end of `brief`, which is a name, may be cut short."""
        choices = [f"{full}: {remark}", full] if remark else [full]
        for text in choices:
            if self._style.pill(text, self._style.theme.text, _SHRINKING[0]).size.real <= self._tag_room:
                return text
        return brief

    def _tag(self, text: str, pen: Pen, state: SwitchState, *, faded: bool, is_equipment: bool) -> Label:
        """A transmitter, a receiver or a converter that has light is filled. Any other tag is only framed."""
        style = self._style
        widest = self._tag_room
        size = style.size_that_fits(text, _SHRINKING, widest, bold=is_equipment)
        if is_equipment and state.has_light and not faded:
            return style.pill(text, pen.colour, size, widest=widest)
        label = style.note(text, pen.colour, size, widest=widest)
        if faded or not state.has_light:
            label.colour = style.tint(style.theme.muted, 0.65 if faded else 1)
        return label
