import pytest

from tests.builders import solved
from tests.ladder import ladder
from wdmgui.design.channels import ChannelUse
from wdmgui.design.outage import OutagePlayer, double_cut_losses
from wdmgui.network.failures import single_failures


@pytest.mark.parametrize("project", [ladder, lambda: solved("eight-low")])
def test_every_ordered_pair_equals_playing_it(project):
    network, design = project()
    player, failures = OutagePlayer(ChannelUse(network, design)), single_failures(network)
    losses = {(i, j): lost for i, j, lost in double_cut_losses(player, failures)}
    played = {
        (i, j): player.play([first, second]).lost_traffic
        for i, first in enumerate(failures)
        for j, second in enumerate(failures)
    }
    assert losses == pytest.approx(played)
    assert any(lost != played[j, i] for (i, j), lost in played.items()), "the order of cuts never mattered"
