"""Everything that the method auto decides from the size and kind of a network, in one place.

`python -m benchmarks.search --ablate` measures what each part is worth.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from wdmgui.engine.bounds.full_mesh import FULL_MESH_LP_UP_TO_NODES
from wdmgui.engine.instance import Instance
from wdmgui.engine.rwa.tabu_search import TabuParameters


class Grooming(Enum):
    """How the search finds out what a set of lightpaths can carry. The larger the LP, the less it is used."""

    LP = auto()
    ESTIMATE_THEN_LP = auto()
    """The LP decides where the estimate leaves it open, and routes each record."""
    ESTIMATE = auto()
    """The LP routes only a design that may meet the bound."""


@dataclass(frozen=True, kw_only=True)
class BendersParameters:
    """The settings of the search for the least congestion. Weights are scaled so that a mean lightpath has 1."""

    tabu: TabuParameters
    steps_per_weighting: int
    """Fresh weights steer better, and cost about as much as a step."""
    steps_per_round: int
    """After this many steps without an RWA that satisfies the pool, the target is eased."""
    least_steps: int
    """A round goes on for this many, to groom the best of several RWAs and not the first."""
    sharpness: float
    """The logarithm of the factor by which a penalty grows as its left side falls from 1 to 0."""
    sharpness_per_lightpath: float
    """The most of that for one lightpath. Sharper penalties heed only the tightest inequalities."""
    weight_step: float
    """What the violated inequalities gain in a step, together. More leaves a local optimum sooner, and less well."""
    base_weight: float
    """What every lightpath that could be filled is worth, as it may matter later."""
    rounds_before_return: int
    """After this many rounds without a new restart point, the search goes back to the last. Fewer keep it nearer."""
    temperature: float = 1.5
    """How much worse a new restart point may be, in lightpaths' shares of the congestion. More lets it wander."""
    first_improvement: float = 0.4
    """The first target closes this share of the gap to the bound. A further one gains more, if it is reached."""
    easing: float = 0.88
    """After a round that found nothing, the target's distance from the record shrinks by this factor."""
    cuts_by_demand: bool = True
    """Whether the inequalities have a commodity for each demand, not each source. They are tighter, and slower."""
    network_cuts: bool = True
    """Whether an RWA is checked against every known cut of the network, which is quicker than grooming it."""


SPARSE = BendersParameters(
    tabu=TabuParameters(noise=0.04, size_cost=0.4, tenure=4),
    steps_per_weighting=1,
    steps_per_round=24,
    least_steps=3,
    sharpness=8,
    sharpness_per_lightpath=0.6,
    weight_step=1.7,
    base_weight=0.45,
    rounds_before_return=2,
)
"""Where each lightpath matters, the weights must follow every move or two."""
_DENSE = BendersParameters(
    tabu=TabuParameters(noise=0.06, size_cost=1.6, tenure=20),
    steps_per_weighting=8,
    steps_per_round=120,
    least_steps=15,
    sharpness=5,
    sharpness_per_lightpath=1.5,
    weight_step=0,
    base_weight=1.3,
    rounds_before_return=12,
    easing=0.94,
)
"""Among many lightpaths that are alike, steady weights and short routes pack better."""


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """Which search and which proofs a network gets."""

    grooming: Grooming
    in_bands: bool
    """Whether the search for the least congestion takes a few wavelengths at a time, as one table would be slow."""
    benders: BendersParameters
    full_mesh_lp: bool
    pooled_lp: bool
    integer_programs: bool
    """Whether the second process solves each of these for a bound. Larger ones would not end within minutes."""
    tiny: bool
    """Whether the search mostly finds the optimum at once, so that the integer programs get all the time."""

    @property
    def lp_is_quick(self) -> bool:
        """Whether the grooming LP can be solved many times a second."""
        return self.grooming is not Grooming.ESTIMATE


def parameters_for(instance: Instance) -> Parameters:
    n = instance.n
    roomy = instance.wavelengths > (48 if instance.dedicated else 24)
    in_bands = n > 66 or (n > 26 and roomy and instance.forbidden_transit is None)
    if instance.flows <= 1500:
        grooming = Grooming.LP
    elif instance.flows <= 10_000:
        grooming = Grooming.ESTIMATE_THEN_LP
    else:
        grooming = Grooming.ESTIMATE
    benders = SPARSE
    if grooming is not Grooming.ESTIMATE and _has_many_alike_lightpaths(instance):
        benders = _DENSE
    if instance.flows * n > 1_300_000:  # a cut by demand sorts about this many numbers, which takes 10 ms
        benders = replace(benders, cuts_by_demand=False)
    return Parameters(
        grooming=grooming,
        in_bands=in_bands,
        benders=benders,
        full_mesh_lp=n <= FULL_MESH_LP_UP_TO_NODES,
        pooled_lp=not in_bands and n <= (48 if instance.settings.multi_hop else 22),
        integer_programs=instance.flows <= 1300 and n <= 22,
        tiny=n <= 7,
    )


def _has_many_alike_lightpaths(instance: Instance) -> bool:
    """Whether about five or more fit for each node, and neither spurs nor a degree limit single some of them out."""
    has_spurs = np.median(instance.traffic_over) < instance.demands.sum() / 4
    if has_spurs or min(instance.degree) < instance.n - 1:
        return False
    channels_per_link = {"none": 1.0, "shared": 1.6, "dedicated": 2.7}[instance.settings.protection]
    mean_hops = instance.shortest_hops[instance.sources, instance.targets].mean()
    on_fibres = len(instance.tail) * instance.wavelengths / (channels_per_link * mean_hops)
    at_nodes = sum(map(sum, instance.transceivers)) / 2
    return bool(min(on_fibres, at_nodes, instance.most.sum()) >= 4.5 * instance.n)
