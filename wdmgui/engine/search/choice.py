"""Which search suits a network."""

from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.rwa.assignment import RwaSolution
from wdmgui.engine.search.base import Search
from wdmgui.engine.search.fewest_search import FewestSearch
from wdmgui.engine.search.guided_search import GuidedSearch
from wdmgui.engine.search.large_search import LargeSearch
from wdmgui.engine.search.rwa_search import RwaSearch


def search_for(
    routes: CandidateRoutes, counting: CountingBounds, start: RwaSolution, seed: int, deadline: Deadline
) -> Search:
    instance = routes.instance
    if instance.settings.pinned_only or not instance.settings.multi_hop:
        return RwaSearch(routes, counting, start, seed, deadline)
    kind = LargeSearch if instance.large else GuidedSearch
    if instance.objective.is_count:
        return FewestSearch(routes, counting, start, seed, deadline, first=kind)
    return kind(routes, counting, start, seed, deadline)
