"""The page of blocking curves, which fill in while another process simulates them."""

from collections import Counter
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QLabel, QWidget

from wdmgui.formats.exports.catalogue import PICTURE_ENDINGS, Export, Request
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.formats.tables.workbook import write_workbook
from wdmgui.gui.model.jobs import in_child
from wdmgui.gui.model.studies.query import Query
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.charts.chart_panel import ChartPanel
from wdmgui.gui.panels.live.curve_choices import CurveChoices, curve_names
from wdmgui.gui.panels.live.curve_plot import Curve, CurvePlot
from wdmgui.gui.panels.live.curve_reading import reading
from wdmgui.gui.panels.live.limit_notice import LimitNotice, transceivers_text
from wdmgui.gui.panels.live.map_page import push_button
from wdmgui.gui.panels.live.player import Player
from wdmgui.gui.widgets.inputs import TextField
from wdmgui.gui.widgets.layouts import hbox, heading, vbox
from wdmgui.gui.widgets.plain import plain_label, tooltip
from wdmgui.network.phrases import counted, listed
from wdmgui.simulation.curves import Variant, measure_curves, middle_load
from wdmgui.simulation.estimate import Estimate, blocking_of_one_link, obeys_erlang_b
from wdmgui.simulation.tables import blocking_listing, parse_loads, unserved_text

MOST_REQUESTS = 200_000
"""For one point."""
_MOST_CURVES = 6
_CHOICES_WIDTH = 200
_REDRAW_MS = 150
_ABOUT_THE_BARS = "The bars are 95% intervals."


class CurvePage(ChartPanel):
    """Starts when it is first shown, and again whenever the network or the ticks change."""

    plot_type = CurvePlot
    export_wanted = Signal(object)

    def __init__(self, state: ViewState, player: Player) -> None:
        super().__init__(state.document, state)
        self._player = player
        self._followed: dict[str, object] = {}
        """What the ticks were last set from."""
        self._loads: tuple[float, ...] = ()
        self.query = Query(self.document.jobs, self, stoppable=True)
        self._redraw_soon = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self.choices = CurveChoices()
        self._lay_out()
        self.refresh_on(self._follow, self.document.network_changed, self.document.replaced, player.changed)
        self.refresh_on(self._show, self._redraw_soon.timeout)
        self.document.replaced.connect(self._forget_choices)
        self.document.network_changed.connect(self._drop_curves)
        self.choices.changed.connect(self._ask)
        self.query.changed.connect(self._hear)

    @property
    def points(self) -> dict[Variant, dict[float, Estimate]]:
        """The latest estimate of each."""
        points: dict[Variant, dict[float, Estimate]] = {variant: {} for variant in self.choices.variants}
        for news in self.query.news:
            points[news.variant][news.estimate.erlangs] = news.estimate
        return points

    def compare_converters(self) -> None:
        """Tick just what the map is playing, with and without converters."""
        self._followed = {}
        self._follow()

    def why_no_chart(self) -> str:
        if self.choices.groups_without_a_tick:
            return f"Tick at least one box under {listed(self.choices.groups_without_a_tick)}."
        count = len(self.choices.variants)
        if count > _MOST_CURVES:
            return f"These ticks make {count} curves, and more than {_MOST_CURVES} cannot be told apart. Clear some."
        if not self.query.news:
            return self.query.problem or "Finding the loads at which blocking sets in…"
        return ""

    def fill(self, plot: CurvePlot) -> None:
        network = self.document.network
        points = self.points
        names, _ = curve_names(network, list(points))
        formula = None
        if obeys_erlang_b(network):
            formula = partial(blocking_of_one_link, network, duplex=self.choices.duplex.isChecked())
        curves = [Curve(name, own) for name, own in zip(names, points.values(), strict=True)]
        plot.show_curves(self.state.theme, curves, self.query.news[0].loads, formula)
        if plot is not self.plot:
            unfinished = " The measurement was not finished." if self.query.running or self.query.problem else ""
            plot.add_caption(self.state.theme, f"{self._title()}. {_ABOUT_THE_BARS}{unfinished}")

    def _lay_out(self) -> None:
        self.title = heading()
        self.note = plain_label()
        self.loads = TextField(self._set_loads)
        self.loads.setFixedWidth(200)
        self.loads.setAccessibleName("Loads in Erlangs")
        self.loads.setToolTip(tooltip("Loads in Erlangs, such as 20, 40, 60. Empty it to have them chosen."))
        self.limit = LimitNotice(self._player)
        self.stop = push_button("Stop", self.document.jobs.stop_all, "Keep the curves as they are now")
        self.again = push_button("Run Again", self._run_again, "It was stopped before the intervals were narrow")
        self.export_chart = push_button("Export Chart…", self._export_chart, "Save the curves as a picture")
        self.export_table = push_button("Export Table…", self._export_table, "Save every point, with its interval")
        top = QWidget()
        buttons = (QLabel("Loads"), self.loads, self.export_chart, self.export_table)
        hbox(top, self.title, *buttons, stretch=self.title, margins=(10, 5, 8, 5))
        chart = self.row.takeAt(0).widget()  # type: ignore[union-attr]
        assert chart
        right = QWidget()
        bottom = QWidget()
        hbox(bottom, self.note, self.stop, self.again, stretch=self.note, margins=(10, 4, 8, 4))
        bottom.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 10)  # so that the chart keeps its size
        vbox(right, top, chart, bottom, stretch=chart, spacing=0)
        left = QWidget()
        left.setFixedWidth(_CHOICES_WIDTH)
        vbox(left, self.choices, self.limit, stretch=self.choices, spacing=0)
        self.row.addWidget(left)
        self.row.addWidget(right, 1)

    def _follow(self) -> None:
        """The ticks follow a change to the network or to the map's policy, and are otherwise the user's."""
        network = self.document.network
        converters = ([node.id for node in network.nodes if node.converter], len(network.links) > 1)
        now = {"policy": self._player.policy, "protection": network.settings.protection, "converters": converters}
        changed = [name for name, value in now.items() if self._followed.get(name) != value]
        self._followed = dict(now)
        if "policy" in changed:
            self.choices.tick_policy(self._player.policy)
        if "protection" in changed:
            self.choices.tick_protection(network.settings.protection)
        if "converters" in changed:
            self.choices.tick_converters(network)
        self._ask()

    def _ask(self) -> None:
        variants = self.choices.variants
        if 0 < len(variants) <= _MOST_CURVES:
            question = (self.document.network, variants, self._loads)
            self.query.ask(question, in_child(measure_curves, *question, MOST_REQUESTS))
        else:
            self.query.forget()
        self._show()

    def _run_again(self) -> None:
        self.query.forget()
        self._ask()

    def _hear(self) -> None:
        if not self._redraw_soon.isActive():
            self._redraw_soon.start()

    def _show(self) -> None:
        self.draw()
        news = self.query.news
        self.title.setText(self._title())
        self.limit.show_for(self.document.network.settings, self._blocked_by_reason())
        self.stop.setVisible(self.query.running)
        self.again.setVisible(bool(self.query.problem))
        self.export_chart.setEnabled(bool(news))
        self.export_table.setEnabled(bool(news))
        if not self.loads.hasFocus() or not self.loads.isModified():
            self.loads.show_value(_loads_text(self._loads), _loads_text(news[0].loads) if news else "")
        self.note.setText(self._note() if news else "")

    def _blocked_by_reason(self) -> Counter[str]:
        blocked: Counter[str] = Counter()
        for own in self.points.values():
            for estimate in own.values():
                blocked.update(estimate.reasons)
        return blocked

    def _note(self) -> str:
        news = self.query.news
        sentences = []
        if self.query.running:
            sentences.append(f"Still measuring ({news[-1].done:.0%} done), so points may move.")
        sentences.append(self._reading() or _ABOUT_THE_BARS)
        sentences.append(unserved_text(news[0].unserved))
        sentences.append(self.query.problem)
        return " ".join(sentence for sentence in sentences if sentence)

    def _reading(self) -> str:
        """Empty until every curve has its final point at the middle load: a rough one could show a false order."""
        load = middle_load(self.query.news[0].loads)
        final = {}
        for news in self.query.news:
            if news.is_final and news.estimate.erlangs == load:
                final[news.variant] = news.estimate
        variants = self.choices.variants
        if len(variants) < 2 or len(final) < len(variants):
            return ""
        names, _ = curve_names(self.document.network, variants)
        return reading({name: final[variant] for name, variant in zip(names, variants, strict=True)})

    def _title(self) -> str:
        network = self.document.network
        wavelengths = counted(network.settings.wavelengths, "wavelength")
        if not self.choices.variants:
            return wavelengths
        _, common = curve_names(network, self.choices.variants)
        if network.settings.transceivers is not None:  # most textbooks assume no limit, and it changes every curve
            return f"{wavelengths}, {common}; a node has {transceivers_text(network.settings.transceivers)}"
        return f"{wavelengths}, {common}"

    def _set_loads(self, text: str) -> None:
        self._loads = parse_loads(text)
        self.loads.setModified(False)
        self._ask()

    def _forget_choices(self) -> None:
        self._followed = {}
        self._loads = ()

    def _drop_curves(self) -> None:
        """They are those of another network, and their process must not work on unseen."""
        self.query.forget()

    def _export_chart(self) -> None:
        def draw(request: Request, _painter: object) -> dict[str, bytes]:
            return {"blocking": self.picture(request.ending)}

        def write(request: Request) -> bytes:
            return request.pictures["blocking"]

        self.export_wanted.emit(Export("blocking curve", "", "blocking", PICTURE_ENDINGS, write, draw))

    def _export_table(self) -> None:
        estimates = []
        for variant, by_load in self.points.items():
            for load in sorted(by_load):
                estimates.append((variant, by_load[load]))
        rows = blocking_listing(estimates)

        def write(request: Request) -> bytes:
            return write_workbook({"Blocking": rows}) if request.ending == "xlsx" else write_csv(rows)

        self.export_wanted.emit(Export("table of blocking", "", "blocking", ("csv", "xlsx"), write))


def _loads_text(loads: tuple[float, ...]) -> str:
    return ", ".join(f"{load:g}" for load in loads)
