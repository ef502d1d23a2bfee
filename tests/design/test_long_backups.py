from tests.builders import mesh
from tests.by_hand.drawn import path
from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Lightpath, OpticalPath
from wdmgui.design.text.long_backups import why_backup_is_long

NETWORK = mesh("AB AC CB AD DE EF FB DF AG GH HB", {}, wavelengths=1, transceivers=None)


def reason(*lightpaths):
    """For the first of these, each given as "primary backup" or as "primary"."""
    made = []
    for i, text in enumerate(lightpaths, 1):
        paths = [OpticalPath(path(NETWORK, part).links, 1) for part in text.split()]
        made.append(Lightpath(i, text[0], text.split()[0][-1], *paths))
    design = Design(status="feasible", congestion=0, lower_bound=0, lightpaths=tuple(made), flows=())
    return why_backup_is_long(ChannelUse(NETWORK, design), made[0])


def test_a_backup_that_is_hardly_longer_than_need_be_is_not_explained():
    assert reason("AB ACB") == reason("AB ADFB") == reason("AB") == ""


def test_a_long_backup_says_what_sharing_gained():
    assert reason("AB ADEFB", "AGHB ADEFB").endswith("This one shares with other backups, and takes none.")


def test_a_long_backup_says_what_is_in_the_way():
    assert reason("AB ADEFB", "AC") == "A backup via C would have only 2 links, but no wavelength is free for it."


def test_a_needless_detour_is_owned_up_to():
    assert reason("AB ADEFB").endswith("and would take no more spare channels.")
