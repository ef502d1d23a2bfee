"""What a cut does, in words. The map, the tables, the walk-through and the comparison all take them from here."""

from collections import Counter
from collections.abc import Sequence, Set
from typing import NamedTuple

from wdmgui.design.model import Design, Lightpath
from wdmgui.design.outage import Contention, Loss, Outage
from wdmgui.design.wording import amount_text, conversions_text, ends_label, share_text, via_text
from wdmgui.network.failures import Failure
from wdmgui.network.model import Network
from wdmgui.network.phrases import capitalized, counted, listed


class LossText(NamedTuple):
    """Why one lightpath is lost: a few words to follow "Lost:", and a sentence that says more."""

    cause: str
    detail: str


class Fate(NamedTuple):
    """What the cuts do to one lightpath: a few words to follow its name, and a sentence that says more."""

    verdict: str
    detail: str


def cut_names(cuts: Sequence[Failure]) -> str:
    """Such as "link A-B and node C", or "3 links" where there are more than two."""
    if len(cuts) <= 2:
        return listed([str(cut) for cut in cuts])
    kinds = Counter(cut.kind for cut in cuts)
    return listed([counted(count, kind) for kind, count in kinds.items()])


def cuts_sentence(cuts: Sequence[Failure]) -> str:
    names = capitalized(cut_names(cuts))
    if len(cuts) == 1:
        return f"{names} is cut."
    return f"{names} are cut."


def tally_text(outage: Outage) -> str:
    """A few words for a headline, such as "3 lightpaths switch, none is lost"."""
    switched = counted(len(outage.switched), "lightpath switches", "lightpaths switch")
    if not outage.switched and not outage.lost:
        return "no primary is hit"
    if not outage.lost:
        return f"{switched}, none is lost"
    if outage.switched:
        lost = f"{switched}, {counted(len(outage.lost), 'is', 'are')} lost"
    else:
        lost = f"{counted(len(outage.lost), 'lightpath is', 'lightpaths are')} lost"
    if outage.lost == outage.ended:
        return f"{lost} with the node"
    return lost


def outage_text(outage: Outage, *, after_tally: bool = False) -> str:
    """What becomes of the lightpaths and the traffic, in whole sentences.

    After a `tally_text`, the lightpaths that switch are not counted again.
    """
    if not outage.switched and not outage.lost and not outage.exposed:
        return "No path runs there."
    sentences = []
    if outage.switched and not after_tally:
        sentences.append(_switched_sentence(outage))
    sentences.append(lost_sentence(outage))
    if outage.ended:
        sentences.append(_ended_sentence(outage))
    if outage.relayed:
        relayed = amount_text(outage.player.use.network, outage.relayed_traffic)
        sentences.append(f"The node relayed {relayed} for other nodes.")
    if outage.exposed and outage.lost:  # the losses matter more, and need the room
        sentences.append(f"{_without_backup(len(outage.exposed))}.")
    elif outage.exposed:
        sentences.append(exposed_text(outage, outage.exposed))
    return " ".join(sentences)


def _switched_sentence(outage: Outage) -> str:
    name = outage.player.detour_name
    if len(outage.switched) == 1:
        return f"1 lightpath switches to its {name}."
    return f"{len(outage.switched):,} lightpaths switch to their {name}s."


def lost_sentence(outage: Outage) -> str:
    """How many lightpaths are lost, and how much traffic."""
    if not outage.lost:
        return "No traffic is lost."
    network = outage.player.use.network
    lost = counted(len(outage.lost), "lightpath is", "lightpaths are")
    if not outage.lost_traffic:
        return f"{lost} lost, but no traffic."
    share = share_text(outage.lost_traffic, network.traffic.total)
    return f"{lost} lost, and so is {share} of the traffic ({amount_text(network, outage.lost_traffic)})."


def _ended_sentence(outage: Outage) -> str:
    if outage.lost == outage.ended:
        return "Each of them starts or ends at the failed node, where no backup can help."
    ended = counted(len(outage.ended), "of them starts or ends", "of them start or end")
    return f"{ended} at the failed node, where no backup can help."


def exposed_text(outage: Outage, exposed: Set[int]) -> str:
    """Why these lightpaths, which are among `outage.exposed`, have no backup."""
    cut = len(exposed & outage.backup_cut)
    taken = len(exposed) - cut
    reasons = []
    if cut:
        reasons.append(f"{counted(cut, 'backup is', 'backups are')} cut")
    if taken:
        resource = "channel"
        if any(outage.backup_taken[i].transceiver for i in exposed - outage.backup_cut):
            resource = "channel or transceiver"
        reasons.append(f"{counted(taken, 'shares', 'share')} a {resource} that a lit backup has taken")
    return f"{_without_backup(len(exposed))}: {', and '.join(reasons)}."


def _without_backup(count: int) -> str:
    return f"{counted(count, 'working lightpath has', 'working lightpaths have')} no backup until the repair"


def example_text(outage: Outage, example: int | None) -> str:
    """Why the lightpath `example` is lost, and how many others are lost to a lit backup. Empty if neither applies.

    Without an example, the first lightpath that is lost to a lit backup serves as one.
    """
    losers = [clash.loser for clash in outage.contentions]
    if example is None and losers:
        example = losers[0]
    if example is None or example not in outage.lost or example in outage.ended:
        return ""
    why = loss_text(outage, example).detail
    if example in losers and len(losers) > 1:
        return f"{why} {counted(len(losers) - 1, 'more is', 'more are')} lost in the same way."
    if example not in losers and losers:
        return f"{why} {counted(len(losers), 'other finds its backup', 'others find their backups')} taken."
    return why


def fate_of(outage: Outage, i: int) -> Fate:
    """What the cuts do to the lightpath with this id, under path protection."""
    design = outage.player.use.design
    if i in outage.lost:
        return Fate("is lost", loss_text(outage, i).detail)
    if i in outage.switched:
        backup = path_text(outage.player.use.network, design.lightpath_by_id[i], backup=True)
        return Fate("switches to its backup", f"The primary goes dark, and the backup lights up: {backup}.")
    unprotected = "The primary still carries the traffic, but is unprotected until the repair"
    if i in outage.backup_cut:
        return Fate("loses only its backup", f"{unprotected}, as the backup is cut.")
    if i in outage.backup_taken:
        clash = contention_text(design, outage.backup_taken[i])
        return Fate("loses only its backup", f"{unprotected}. To switch, {clash}")
    return Fate("is not affected", "Neither of its paths runs there.")


def clash_text(design: Design, contention: Contention) -> str:
    """A contention, with the lesson that it holds."""
    return f"{contention_text(design, contention)} Sharing covers one failure at a time."


def path_text(network: Network, lightpath: Lightpath, *, backup: bool) -> str:
    """Such as "λ2, via B, C"."""
    path = lightpath.paths["backup" if backup else "primary"]
    route = via_text(network, lightpath.source, path.links)
    if change := conversions_text(network, lightpath.source, path):
        return f"converted from {change}, {route}"
    return f"λ{path.wavelength}, {route}"


def loss_text(outage: Outage, i: int) -> LossText:
    """Why the lightpath with this id is lost."""
    name = outage.player.detour_name
    match outage.why_lost(i):
        case Loss.END_FAILED:
            return LossText("one of its ends has failed", "No backup can help where one of its own ends is down.")
        case Loss.SEPARATED:
            return LossText("its ends are cut apart", "No fibres join its ends any more, so no scheme could help.")
        case Loss.NOTHING_RESERVED:
            return LossText(f"it has no {name}", f"It has no {name}, so it stays dark until the repair.")
        case Loss.DETOUR_CUT:
            return LossText(f"its {name} is cut too", f"Both its primary and its {name} are cut.")
        case Loss.DETOUR_TAKEN:
            return LossText(f"its {name} is taken", _taken_sentence(outage, i))
        case Loss.NO_PATH_FOUND:
            return LossText("the search finds no path", "No wavelength is free from end to end, with transceivers.")


def _taken_sentence(outage: Outage, i: int) -> str:
    for contention in outage.contentions:
        if contention.loser == i:
            return contention_text(outage.player.use.design, contention)
    if outage.player.use.network.settings.reach_km is not None:
        return "A channel that it needs is in use, or the way round is longer than the reach."
    return "A channel that it needs is in use."


def contention_text(design: Design, contention: Contention) -> str:
    winner = ends_label(design.lightpath_by_id[contention.winner])
    loser = ends_label(design.lightpath_by_id[contention.loser])
    if contention.channel:
        (link, _), k = contention.channel
        return f"{loser} needs λ{k} on link {link}, but {winner} has it."
    assert contention.transceiver
    node, kind, k = contention.transceiver
    return f"{loser} needs a {kind.removesuffix('s')} on λ{k} at node {node}, but {winner} has it."
