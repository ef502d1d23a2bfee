"""Which search suits a network."""

from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.search.band_search import BandSearch
from wdmgui.engine.search.base import Problem, Search
from wdmgui.engine.search.benders_search import BendersSearch
from wdmgui.engine.search.fewest_search import FewestSearch
from wdmgui.engine.search.rwa_search import RwaSearch


def search_for(problem: Problem, seed: int, deadline: Deadline) -> Search:
    instance = problem.routes.instance
    if instance.settings.pinned_only or not instance.settings.multi_hop:
        return RwaSearch(problem, seed, deadline)
    kind = BandSearch if problem.parameters.in_bands else BendersSearch
    least_congestion = kind(problem, seed, deadline)
    if instance.objective.is_count:
        return FewestSearch(least_congestion, seed)
    return least_congestion
