"""The channels of each route that a request tried: a row for each fibre, and a column for each wavelength."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from wdmgui.design.wording import fibre_text
from wdmgui.gui.drawing.painting import paint_shapes
from wdmgui.gui.drawing.shapes import Disc, Label, Shape, clamp
from wdmgui.gui.drawing.style import NORMAL, SMALL, CanvasStyle
from wdmgui.gui.panels.charts.plot import round_step
from wdmgui.gui.panels.live.captions import refusal_text
from wdmgui.gui.panels.live.player import Player
from wdmgui.simulation.explaining import usable_in_stretches
from wdmgui.simulation.outcome import Attempt, FibreState, Outcome

_MARGIN = 10
_ROW = 17
_WIDEST_CELL = 26
_MOST_FOR_NAMES = 0.45
_MOST_ROUTES = 6
_GAP_BETWEEN_NUMBERS = 5
_WITHOUT_A_REQUEST = "Press Step or Next Blocked to see the routes that a request tries, channel by channel."
_WHY_TRANSCEIVERS_DIFFER = (
    "The rows of transceivers differ between routes. One that a path needs only during a failure, or gives up in it, "
    "is free to some routes and not to others."
)


class RequestGrid(QWidget):
    """It is as high as its rows need, so it belongs in a scroll area."""

    def __init__(self, player: Player) -> None:
        super().__init__()
        self._player = player
        self.shapes: list[Shape] = []
        self._shown: object = None
        self.setAccessibleName("The channels of the routes that the request tried")
        player.changed.connect(self._lay_out)
        player.state.appearance_changed.connect(self._lay_out)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._player.state.theme.canvas))
            paint_shapes(painter, self.shapes)

    def _lay_out(self) -> None:
        style = CanvasStyle.of(self._player.state)
        style = CanvasStyle(style.theme, min(style.scale, 1.3))
        shown = self._player.outcome, style, self.width()
        if shown == self._shown:
            return
        self._shown = shown
        grid = _Grid(self._player, style, self.width())
        if self._player.outcome:
            grid.add_request(self._player.outcome)
        else:
            grid.add_paragraph(_WITHOUT_A_REQUEST)
        self.shapes = grid.shapes
        self.setMinimumHeight(round(grid.y))
        self.update()


class _Grid:
    """Lays the shapes out from the top down."""

    def __init__(self, player: Player, style: CanvasStyle, width: int) -> None:
        self._network = player.document.network
        self._converters = player.converters
        self._style = style
        self._width = width
        self._wavelengths = range(1, self._network.settings.wavelengths + 1)
        self._row = _ROW * style.scale
        self._left = 0.0
        self._cell = 0.0
        theme = style.theme
        self._fills = {
            "in use": style.tint(theme.muted, 0.85),
            "reserved": style.tint(theme.muted, 0.35),
            "free": theme.canvas,
            "usable": style.tint(theme.good, 0.45),
        }
        self.shapes: list[Shape] = []
        self.y = 0.7 * self._row

    def add_paragraph(self, text: str, size: int = NORMAL) -> None:
        for line in self._style.wrapped(text, size, self._width - 2 * _MARGIN):
            self._write(line, self._style.theme.muted, size, self._width)
            self.y += self._row

    def add_request(self, outcome: Outcome) -> None:
        """The route that decided comes first, since the others may need scrolling to."""
        deciding = outcome.deciding
        numbered = [(f"Route {number}", attempt) for number, attempt in enumerate(outcome.attempts, 1)]
        routes = [(name, attempt) for name, attempt in numbered if attempt is deciding]
        routes += [("Backup", backup) for backup in deciding.backups if backup.wavelengths or outcome.reason]
        routes += [(name, attempt) for name, attempt in numbered if attempt is not deciding]
        self._fit_columns([attempt for _, attempt in routes[:_MOST_ROUTES]])
        self._add_key()
        transceivers_differ = len({(attempt.transmitters, attempt.receivers) for _, attempt in routes}) > 1
        for name, attempt in routes[:_MOST_ROUTES]:
            self._add_route(name, attempt)
            if attempt is deciding and transceivers_differ:
                self.add_paragraph(_WHY_TRANSCEIVERS_DIFFER, SMALL + 1)
                self.y += 0.5 * self._row
        if len(routes) > _MOST_ROUTES:
            self.add_paragraph(f"{len(routes) - _MOST_ROUTES} more were refused.")

    def _fit_columns(self, attempts: list[Attempt]) -> None:
        names = ["transmitters"]
        for attempt in attempts:
            names += [fibre_text(self._network, state.fibre) for state in attempt.fibres]
        widest = max(self._style.text(name, size=SMALL + 1).size.real for name in names)
        self._left = _MARGIN + min(widest + 4, _MOST_FOR_NAMES * self._width)
        room = self._width - self._left - _MARGIN
        self._cell = min(room / len(self._wavelengths), _WIDEST_CELL * self._style.scale)

    def _add_key(self) -> None:
        x = float(_MARGIN + 2)
        side = 0.62 * self._row
        for meaning, fill in self._fills.items():
            if meaning == "reserved" and self._network.settings.protection == "none":
                continue
            self.shapes.append(self._box(complex(x + side / 2, self.y), complex(side, side), fill))
            label = self._style.text(meaning, self._style.theme.muted, SMALL + 1)
            self.shapes.append(label.starting_at(complex(x + side + 1, self.y)))
            x = label.rect.right + 6
        self.shapes.append(Disc(complex(x + side / 2, self.y), 4, self._style.theme.text))
        chosen = self._style.text("chosen", self._style.theme.muted, SMALL + 1)
        self.shapes.append(chosen.starting_at(complex(x + side, self.y)))
        self.y += 1.4 * self._row

    def _add_route(self, name: str, attempt: Attempt) -> None:
        theme = self._style.theme
        if attempt.reason:
            self._write(f"{name}: {refusal_text(attempt)}", theme.danger, NORMAL, self._width, bold=True)
        else:
            self._write(f"{name}: chosen", theme.good, NORMAL, self._width, bold=True)
        self.y += 0.85 * self._row
        self._add_wavelength_numbers()
        usable = usable_in_stretches(attempt, self._converters)
        self._add_transceivers("transmitters", attempt.transmitters, usable[0])
        for place, state in enumerate(attempt.fibres):
            _, start = state.fibre
            if place > 0 and start in self._converters:
                self._write(f"converter at {start}", theme.accent, SMALL + 1, self._width)
                self.y += self._row
            self._add_row(fibre_text(self._network, state.fibre), state, usable[place])
            if attempt.wavelengths:
                taken = complex(self._x(attempt.wavelengths[place]), self.y - self._row)
                self.shapes.append(Disc(taken, clamp(self._cell / 2, 2, 4), theme.text))
        self._add_transceivers("receivers", attempt.receivers, usable[-1])
        self.y += 0.5 * self._row

    def _add_wavelength_numbers(self) -> None:
        widest = self._style.text(f"λ{self._wavelengths[-1]}", size=SMALL).size.real
        step = round_step((widest + _GAP_BETWEEN_NUMBERS) / self._cell)
        for k in self._wavelengths:
            if k % step == 0 or (k == 1 and step > 2):
                centre = complex(self._x(k), self.y)
                self.shapes.append(self._style.text(f"λ{k}", self._style.theme.muted, SMALL, centre=centre))
        self.y += 0.9 * self._row

    def _add_transceivers(self, kind: str, idle: int, usable: int) -> None:
        """Only where some are busy."""
        if not all(idle >> k & 1 for k in self._wavelengths):
            self._add_row(kind, FibreState(("", ""), idle, working=~idle), usable)

    def _add_row(self, name: str, state: FibreState, usable: int) -> None:
        self._write(name, self._style.theme.text, SMALL + 1, self._left)
        size = complex(self._cell - min(2, self._cell / 5), self._row - 3)
        for k in self._wavelengths:
            if usable >> k & 1:
                meaning = "usable"
            elif state.open >> k & 1:
                meaning = "free"
            elif state.working >> k & 1:
                meaning = "in use"
            else:
                meaning = "reserved"
            self.shapes.append(self._box(complex(self._x(k), self.y), size, self._fills[meaning]))
        self.y += self._row

    def _x(self, k: int) -> float:
        return self._left + (k - 0.5) * self._cell

    def _box(self, centre: complex, size: complex, fill: str) -> Label:
        outline = self._style.theme.line if fill == self._fills["free"] and size.real > 3 else None
        return Label("", size, fill=fill, outline=outline, centre=centre, corner=1.5)

    def _write(self, text: str, colour: str, size: int, right: float, *, bold: bool = False) -> None:
        label = self._style.text(text, colour, size, bold, widest=right - _MARGIN - 4)
        self.shapes.append(label.starting_at(complex(_MARGIN, self.y)))
