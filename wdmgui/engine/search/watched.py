"""A model solved with CBC in this process, while its log and its designs are passed on."""

from dataclasses import replace

from wdmgui.design.model import Design
from wdmgui.design.wording import value_text
from wdmgui.engine.bounds.channel_count import count_bound
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.milp.cbc_log import after_line, explained
from wdmgui.engine.milp.program import Program
from wdmgui.engine.milp.records import LogLine, Standing
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import Report
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.search.exact_methods import ModelRun
from wdmgui.engine.search.incumbent import Incumbent, News, Note, Stage
from wdmgui.engine.solution import Solution


def solve_watched(
    send: Report, routes: CandidateRoutes, counting: CountingBounds, options: Options, deadline: Deadline
) -> Design:
    """Sends each stage's name, each `LogLine`, and each better design, which is verified and has no bound of CBC's."""
    watcher = _Watcher(send, counting, deadline)
    ModelRun(watcher.hear, routes, counting, options, deadline, watcher.read_log).solve()
    if watcher.incumbent.best is None:
        raise watcher.incumbent.why_no_design(options)
    return watcher.incumbent.design()


class _Watcher:
    """Follows one run, and passes on where it stands."""

    def __init__(self, send: Report, counting: CountingBounds, deadline: Deadline) -> None:
        self._send = send
        self._deadline = deadline
        self._standing = Standing()
        self.incumbent = Incumbent(counting.instance, deadline, None)
        if counting.instance.objective.is_count:
            self.incumbent.offer(count_bound(counting.instance))
        self.incumbent.bound_congestion(counting.best)

    def read_log(self, model: Program, line: str) -> None:
        self._standing = after_line(self._standing, line, model)
        self._write(explained(line, model))

    def hear(self, news: News) -> None:
        self.incumbent.offer(news)
        if isinstance(news, Stage):
            self._send(news.name)
        elif isinstance(news, Note):
            self._write(news.text)
        elif isinstance(news, Solution):
            design = self.incumbent.design()
            self._send(design)
            self._standing = replace(self._standing, best=design.value)
            self._write(f"Verified: {value_text(design)}, found by {design.found_by}.")

    def _write(self, text: str) -> None:
        self._send(LogLine(text, replace(self._standing, seconds=self._deadline.elapsed)))
