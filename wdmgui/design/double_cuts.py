"""The traffic that is lost when one failure follows another."""

from collections.abc import Iterator, Sequence

from wdmgui.design.outage import OutagePlayer
from wdmgui.network.failures import Failure


def double_cut_losses(player: OutagePlayer, failures: Sequence[Failure]) -> Iterator[tuple[int, int, float]]:
    """(index of the first cut, index of the second, traffic lost) for every ordered pair; (i, i) is that cut alone."""
    for i, first in enumerate(failures):
        yield i, i, player.play([first]).lost_traffic
        for j, second in enumerate(failures[:i]):
            outage = player.play([first, second])
            yield i, j, outage.lost_traffic
            # The order matters only where backups contend: the one that was lit first keeps the channel.
            yield j, i, (player.play([second, first]) if outage.contentions else outage).lost_traffic
