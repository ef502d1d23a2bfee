"""Marks on what has been cut, on what two backups contend for, and on the links of the bottleneck."""

from collections.abc import Iterable, Iterator

from wdmgui.design.channels import Channel
from wdmgui.design.wording import lightpaths_text
from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.gui.drawing.shapes import Disc, Label, Line, Point, Rect, Shape, clamp, unit
from wdmgui.gui.drawing.style import NORMAL
from wdmgui.gui.scenes.paths.lanes import Lanes
from wdmgui.gui.scenes.render_state import RenderState
from wdmgui.network.failures import Failure

_MOST_WORDED = 3
_HIGHLIGHTER = "#ffe14d"


def cut_marks(geometry: ScreenGeometry, placer: LabelPlacer, state: RenderState) -> list[Disc[Failure]]:
    """A disc on each link that is cut; for one fibre, on that fibre's side. A failed node is marked by its colour."""
    theme = geometry.theme
    marks = []
    radius = clamp(geometry.typical_length / 8, 7, 13 * geometry.scale)
    for cut in state.cuts:
        for link in sorted(cut.links & geometry.axes.keys()):
            axis = geometry.axes[link]
            centre = next((at for at in axis.near_middle() if not geometry.node_near(at, 3 * radius)), axis.at(0.5))
            if cut.kind == "fibre":
                ((_, start),) = cut.fibres
                centre += axis.leaving(start)[1] * 1j * radius
            size = radius * (0.7 if cut.kind == "node" else 1)
            marks.append(Disc(centre, size, theme.danger, theme.canvas, 2, kind="cut", about=cut))
            placer.block(Rect.around(centre, (2 + 2j) * size).grown(size))  # no label may crowd a cut
    return marks


def cross(centre: Point, reach: float, colour: str) -> list[Line]:
    arms = (reach * (1 + 1j), reach * (1 - 1j))
    return [Line((centre - arm, centre + arm), colour, max(reach * 0.6, 1.5), rounded=True) for arm in arms]


def bottleneck_bars(geometry: ScreenGeometry, placer: LabelPlacer, links: Iterable[str]) -> Iterator[Line]:
    """A bar across each link of a bottleneck that parts the network in two."""
    style = geometry.style
    for link in links:
        middle = geometry.axes[link].at(0.5)
        reach = geometry.axes[link].direction * 2.2j * max(geometry.radius, 5)
        placer.block(Rect.bounding(middle - reach, middle + reach).grown(4))
        for colour, width in ((style.tint(style.theme.warning, 0.4), 9), (style.theme.text, 3)):
            yield Line((middle - reach, middle + reach), colour, width * style.scale, kind="bottleneck", about=link)


def channel_mark(geometry: ScreenGeometry, lanes: Lanes, channel: Channel) -> Iterator[Label]:
    """A frame round the lanes of one channel, to lie under them."""
    if lines := lanes.lines_on(channel):
        style = geometry.style
        way = unit(lines[0].span)
        across = max(abs(line.at(0.5) - lines[0].at(0.5)) for line in lines) + lines[0].width
        size = complex(abs(lines[0].span), across) + (6 + 14j) * style.scale
        centre = sum(line.at(0.5) for line in lines) / len(lines)
        fill = style.tint(_HIGHLIGHTER, 0.22 if style.theme.name == "dark" else 0.5)
        yield Label(
            "", size, fill=fill, outline=style.theme.text, centre=centre, turned=way, kind="shared", about=channel
        )


def label_channel_mark(geometry: ScreenGeometry, placer: LabelPlacer, mark: Label, text: str) -> None:
    style = geometry.style
    for t in (-0.3, 0, 0.3):
        placer.block(Rect.around(mark.centre + mark.turned * mark.size.real * t, (1 + 1j) * mark.size.imag))
    placer.call_out(style.pill(text, _HIGHLIGHTER, NORMAL), mark.centre, mark.size.imag / 2, style.theme.text)


def contention_marks(
    geometry: ScreenGeometry, placer: LabelPlacer, state: RenderState, lanes: Lanes, shown: set[int]
) -> Iterator[Shape]:
    """A ring round each channel or transceiver that a backup needs and cannot have."""
    if not (state.outage and state.solved):
        return
    style = geometry.style
    clashes = [clash for clash in state.contentions if clash.loser in shown]
    worded = _MOST_WORDED if lanes.lines else 0
    for index, clash in enumerate(clashes):
        radius = clamp(geometry.radius, 6, 10 * style.scale)
        if clash.channel:
            lines = [line for line in lanes.lines_on(clash.channel) if line.about.role in ("lit", "blocked")]
            (link, _), wavelength = clash.channel
            middles = [line.at(0.5) for line in lines] or [geometry.axes[link].at(0.5)]
            point = sum(middles) / len(middles)
            needed = f"λ{wavelength}"
        else:
            assert clash.transceiver
            node, kind, k = clash.transceiver
            point = geometry.points[node]
            needed = f"a λ{k} {kind.removesuffix('s')}"
            radius = geometry.radius + 6
        yield Disc(point, radius, None, style.theme.danger, 2.5 * style.scale, kind="contention", about=clash)
        placer.block(Rect.around(point, (2 + 2j) * radius))
        if index < worded:
            names = lightpaths_text(state.solved.design, (clash.winner, clash.loser))
            text = f"{names} both need {needed}" if len(names) < 20 else f"both need {needed} here"
            label = style.pill(text, style.theme.danger, NORMAL)
            placer.call_out(label, point, radius, style.theme.danger)
