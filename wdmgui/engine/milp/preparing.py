"""The checks and the candidate routes that come before a model is exported, counted or listed."""

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import check_size
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network


def prepared(network: Network) -> tuple[CandidateRoutes, CountingBounds]:
    """What a model is made from. Raises InputError or NoDesignError where it is plain that there is none."""
    instance = instance_with_traffic(network)
    diagnosis.rule_out_the_obvious(instance)
    routes = CandidateRoutes(instance)
    counting = CountingBounds(instance, Deadline(60))
    diagnosis.rule_out_by_counting(counting)
    return routes, counting


def instance_with_traffic(network: Network) -> Instance:
    check_size(network)
    diagnosis.rule_out_broken_pins(network)
    instance = Instance(network)
    if not len(instance.demands):
        raise InputError("there is no traffic that the links can carry, so there is no model")
    return instance
