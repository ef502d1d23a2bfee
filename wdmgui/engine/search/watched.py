"""A model solved with CBC in this process, while its log and its designs are passed on."""

import math
from dataclasses import replace

from wdmgui.design.model import Design
from wdmgui.design.wording import value_text
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.bounds.lightpath_count import fewest_lightpaths_bound
from wdmgui.engine.milp.cbc_log import after_line
from wdmgui.engine.milp.records import LogLine, Standing
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.process import Report
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.search.exact_methods import ModelRun
from wdmgui.engine.search.incumbent import Incumbent, News, Note, Stage
from wdmgui.engine.solution import Solution
from wdmgui.network.phrases import quantity


def solve_watched(
    send: Report, routes: CandidateRoutes, counting: CountingBounds, options: Options, deadline: Deadline
) -> Design:
    """Sends each stage's name, each `LogLine`, and each better design, which is verified and has no bound of CBC's."""
    instance, standing = routes.instance, Standing()
    incumbent, unit = Incumbent(instance, deadline, None), instance.to_congestion
    if instance.objective.is_count:
        incumbent.offer(fewest_lightpaths_bound(instance))
    incumbent.bound_congestion(counting.best)

    def meaning(objective: float) -> float:
        if options.method == "textbook":
            return objective * unit
        return objective if instance.objective.is_count else unit / -objective if objective < 0 else math.inf

    def on_log(line: str) -> None:
        nonlocal standing
        standing = replace(after_line(standing, line, meaning), seconds=deadline.elapsed)
        send(LogLine(line, standing))

    def on_news(news: News) -> None:
        nonlocal standing
        incumbent.offer(news)
        if isinstance(news, Stage):
            send(news.name)
        elif isinstance(news, Note):
            on_log(news.text)
        elif isinstance(news, Solution):
            send(design := incumbent.design())
            standing = replace(standing, best=design.value)
            on_log(f"Verified: {value_text(design)}, found by {design.found_by}.")

    if not instance.objective.is_count:
        on_log(f"Here, congestion = {quantity(unit)} {'× ' if options.method == 'textbook' else '/ −'}objective.")
    ModelRun(on_news, routes, counting, options, deadline, on_log).solve()
    if incumbent.best is None:
        raise incumbent.why_no_design(options)
    return incumbent.design()
