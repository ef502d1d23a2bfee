"""Plays dynamic traffic on the open network, in a document of its own."""

from collections.abc import Collection
from time import perf_counter

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from wdmgui.design.model import Project
from wdmgui.design.verifier import verify
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.jobs import in_child
from wdmgui.gui.model.selection import Display, Selection, ViewAction
from wdmgui.gui.model.studies.query import Query, problem_text
from wdmgui.gui.model.view_state import ViewState
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.simulation.curves import load_to_watch
from wdmgui.simulation.outcome import CONTINUITY, Outcome
from wdmgui.simulation.policy import Policy
from wdmgui.simulation.rescue import ConverterTrials, with_converter
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.simulator import Simulator

_EXPLAINING_SPEED = 1
_TRACING_SPEED = 10
SPEEDS = (_EXPLAINING_SPEED, _TRACING_SPEED, 100, 3000)
"""In requests a second. At the slowest each request is explained, and at the next its route is traced."""
MOST_SOUGHT = 100_000
"""After so many requests, the search for a blocked one gives up."""
_MOST_LANES_EACH_WAY = 32
_FRAME_MS = 30
_SECONDS_OF_WORK_IN_A_FRAME = 0.008
_SECONDS_OF_SEEKING_IN_A_FRAME = 0.06
_REQUESTS_BETWEEN_LOOKS_AT_THE_CLOCK = 10


class Player(QObject):
    """The simulation behind the Live map. It runs in slices between frames, so Pause always answers at once."""

    changed = Signal()

    def __init__(self, owner: ViewState, parent: QObject) -> None:
        super().__init__(parent)
        self._owner = owner
        self.document = Document(parent=self)
        self.state = ViewState(self.document, self)
        self.state.read_only = True
        self.policy = Policy()
        self.erlangs: float | None = None
        """None until the user or `load_to_watch` has chosen one."""
        self.speed = _TRACING_SPEED
        self.simulator: Simulator | None = None
        self.problem = ""
        self.outcome: Outcome | None = None
        """The request that is being explained."""
        self.traced: Outcome | None = None
        """The latest request, while they come too fast to explain but slowly enough to see."""
        self.added_converter = ""
        """The node whose new converter has given `outcome` a second try."""
        self.sought: Collection[str] = ()
        """While running to the next blocked request: the reasons to stop for."""
        self.sought_in_vain: Collection[str] = ()
        self.counted_from = 0
        """How many requests had arrived when the counts of blocked ones were last cleared."""
        self._network: Network | None = None
        self._trials = ConverterTrials(owner.document.network, self.policy)
        self._requests_due = 0.0
        self._last_frame = 0.0
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self.next_frame)
        self._load_query = Query(owner.document.jobs, self)
        self._load_query.changed.connect(self._take_chosen_load)
        owner.document.replaced.connect(self._forget_load)
        owner.appearance_changed.connect(self._follow_appearance)
        self.state.selection_changed.connect(self._pause_to_inspect)
        self.state.cuts_changed.connect(self._pause_to_inspect)
        self._follow_appearance()

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    @property
    def is_inspected(self) -> bool:
        """The user has clicked or cut something, and the map answers that in place of the request."""
        return bool(self.state.selection or self.state.cuts or self.state.opened_node)

    @property
    def converters(self) -> set[str]:
        return {node.id for node in self.document.network.nodes if node.converter}

    @property
    def helpful_converter(self) -> str:
        """A node at which a converter would carry the request that is being explained, if there is one."""
        if self.simulator is None or self.outcome is None:
            return ""
        return self._trials.node_that_carries(self.simulator, self.outcome)

    def follow_network(self) -> None:
        if self._owner.document.network is not self._network:
            self.restart()

    def restart(self) -> None:
        """Start again from an empty network, with the same requests."""
        self._timer.stop()
        self._network = network = self._owner.document.network
        self._trials = ConverterTrials(network, self.policy)
        self._forget_request()
        self.simulator = None
        self.counted_from = 0
        self.problem = ""
        try:
            routes = Routes(network, self.policy)
        except InputError as error:
            self.problem = problem_text(error)
            self.changed.emit()
            return
        if self.erlangs is None:
            self._load_query.ask((network, self.policy), in_child(load_to_watch, network, self.policy))
        else:
            self.simulator = Simulator(routes, self.erlangs)
        self.document.open(self.simulator.moment() if self.simulator else Project(routes.network))
        self.state.set_display(_steady_display(network))
        self.changed.emit()

    def set_policy(self, policy: Policy) -> None:
        was_playing = self.running and not self.sought
        self.policy = policy
        self.restart()
        if was_playing:
            self.play()

    def set_load(self, erlangs: float | None) -> None:
        """What is up stays up. With None, a load is chosen to suit the network."""
        self._load_query.forget()
        self.erlangs = erlangs
        if self.simulator and erlangs:
            self.simulator.erlangs = erlangs
            self._clear_counts()
            self.changed.emit()
        else:
            self.restart()

    def set_speed(self, speed: int) -> None:
        self.speed = speed
        if self.running:
            self.outcome = self.traced = None

    def play(self) -> None:
        self._start(sought=(), requests_due=1)

    def seek(self, reasons: Collection[str]) -> None:
        """Run to the next request that is blocked for one of these reasons.

        Where continuity alone is sought, it must be a request that one more converter would carry.
        """
        self._start(reasons, MOST_SOUGHT)

    def pause(self) -> None:
        if self.running:
            self._timer.stop()
            self.sought = ()
            self.traced = None
            self._show_moment()

    def play_or_pause(self) -> None:
        if self.running:
            self.pause()
        else:
            self.play()

    def step(self) -> None:
        if self.simulator:
            self._timer.stop()
            self._forget_request()
            self.outcome = self.simulator.step()
            self._show_moment()

    def show_all_lightpaths(self) -> None:
        self._forget_request()
        self.changed.emit()

    def add_converter(self, name: str) -> None:
        """Make a node of the user's network a converter, as one undo step, and offer the blocked request again."""
        assert self.simulator
        assert self.outcome
        document = self._owner.document
        self._network = with_converter(document.network, name)
        self._trials = ConverterTrials(self._network, self.policy)
        document.edit("Add a converter", self._network)
        self.outcome = self.simulator.offer_again(self.outcome, Routes(self._network, self.policy))
        self.added_converter = name
        self._clear_counts()
        self.state.accept(ViewAction(selection=Selection(), cuts=()))
        self._show_moment()

    def lift_limit(self, setting: str) -> None:
        """Take a limit out of the user's settings, as one undo step. The old load might block nothing after that."""
        document = self._owner.document
        self._forget_load()
        document.edit("Lift the limit on transceivers", document.network.with_settings(**{setting: None}))
        self.follow_network()

    def next_frame(self) -> None:
        assert self.simulator
        now = perf_counter()
        if not self.sought:
            self._requests_due += self.speed * (now - self._last_frame)
        self._last_frame = now
        if self._requests_due < 1:
            return
        if self.sought:
            self._seek_for_a_frame()
        elif self.speed == _EXPLAINING_SPEED:
            self._requests_due = 0
            self.outcome = self.simulator.step()
        elif self.speed == _TRACING_SPEED:
            self._requests_due %= 1
            self.traced = self.simulator.step()
        else:
            self._run_for(_SECONDS_OF_WORK_IN_A_FRAME)
            self._requests_due %= 1  # a machine that cannot keep up plays more slowly
        self._show_moment()

    def shut_down(self) -> None:
        self._timer.stop()
        self.document.jobs.shut_down()

    def _start(self, sought: Collection[str], requests_due: float) -> None:
        if self.simulator:
            self._forget_request()
            self.sought = sought
            self._requests_due = requests_due
            self._last_frame = perf_counter()
            self._timer.start()
            self.next_frame()

    def _run_for(self, seconds: float) -> Outcome | None:
        """Play the requests that are due, for at most so long, or up to one that is sought."""
        assert self.simulator
        end = perf_counter() + seconds
        while self._requests_due >= 1:
            count = min(int(self._requests_due), _REQUESTS_BETWEEN_LOOKS_AT_THE_CLOCK)
            arrived_before = self.simulator.arrived
            found = self.simulator.run(count, self.sought)
            self._requests_due -= self.simulator.arrived - arrived_before
            if found and self._is_worth_stopping_for(found):
                return found
            if perf_counter() > end:
                break
        return None

    def _is_worth_stopping_for(self, blocked: Outcome) -> bool:
        assert self.simulator
        if set(self.sought) != {CONTINUITY}:
            return True
        return bool(self._trials.node_that_carries(self.simulator, blocked))

    def _seek_for_a_frame(self) -> None:
        self.outcome = self._run_for(_SECONDS_OF_SEEKING_IN_A_FRAME)
        if self.outcome or self._requests_due < 1:
            self._timer.stop()
            self.sought_in_vain = () if self.outcome else self.sought
            self.sought = ()

    def _show_moment(self) -> None:
        """A moment that stands still is verified. One that lasts for a frame cannot be inspected or saved."""
        assert self.simulator
        moment = self.simulator.moment()
        assert moment.design
        if not self.running:
            verify(moment.network, moment.design)
        self.document.show_moment(moment)
        self.changed.emit()

    def _forget_request(self) -> None:
        self.outcome = self.traced = None
        self.added_converter = ""
        self.sought = ()
        self.sought_in_vain = ()
        if self.is_inspected:
            self.state.accept(ViewAction(selection=Selection(), cuts=()))

    def _clear_counts(self) -> None:
        assert self.simulator
        self.simulator.blocked.clear()
        self.counted_from = self.simulator.arrived

    def _take_chosen_load(self) -> None:
        if self._load_query.value:
            self.set_load(self._load_query.value)
        elif self._load_query.problem:
            self.problem = self._load_query.problem
            self.changed.emit()

    def _forget_load(self) -> None:
        """An edit keeps the load, so that before and after compare fairly. Another network gets its own."""
        self._timer.stop()
        self._load_query.forget()
        self.erlangs = None
        self._network = None

    def _pause_to_inspect(self) -> None:
        if self.is_inspected:
            self.pause()

    def _follow_appearance(self) -> None:
        self.state.set_appearance(self._owner.theme, self._owner.presenting)


def _steady_display(network: Network) -> Display:
    """Left to choose for each moment, the map would flicker between lanes and bands."""
    is_small = network.settings.wavelengths * len(network.links) <= _MOST_LANES_EACH_WAY
    return Display(physical="lanes" if is_small else "bands")
