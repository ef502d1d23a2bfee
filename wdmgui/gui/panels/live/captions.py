"""The words above the Live map: what became of a request, and why."""

from collections.abc import Collection

from wdmgui.design.path_search import wavelengths_in
from wdmgui.design.wording import conversions_text, fibre_text, via_text, wavelengths_text
from wdmgui.gui.panels.live.player import MOST_SOUGHT, Player
from wdmgui.gui.scenes.margins.banner import Caption
from wdmgui.network.model import Network
from wdmgui.network.phrases import arrowed, counted, listed
from wdmgui.simulation.explaining import usable_in_stretches
from wdmgui.simulation.outcome import CONTINUITY, FULL_FIBRE, NO_BACKUP, NO_TRANSCEIVER, Attempt, Outcome

REASON_TITLES = {
    FULL_FIBRE: "a full fibre",
    CONTINUITY: "no wavelength in common",
    NO_TRANSCEIVER: "no transceiver",
    NO_BACKUP: "no backup",
}
ROUTING_LABELS = {"fixed": "Fixed routing", "alternate": "Alternate routing", "adaptive": "Adaptive routing"}
ASSIGNMENT_LABELS = {"first-fit": "First fit", "random": "Random", "most-used": "Most used", "least-used": "Least used"}
_HOW_IT_CHOOSES = {
    "first-fit": "first fit takes the lowest",
    "random": "one is drawn at random",
    "most-used": "it takes the one that is lit on the most fibres",
    "least-used": "it takes the one that is lit on the fewest fibres",
}


def live_caption(player: Player) -> Caption:
    simulator = player.simulator
    if simulator is None:
        return Caption("Choosing a load that suits this network…")
    if player.outcome and player.outcome.lightpath:
        return _carried(player, player.outcome)
    if player.outcome:
        return _blocked(player, player.outcome)
    if player.sought_in_vain:
        return _sought_in_vain(player.document.network, player.sought_in_vain)
    if not simulator.arrived:
        return Caption(
            "No requests yet: press Step, Play or Next Blocked",
            "Requests for lightpaths will arrive at random, in proportion to the traffic, and leave after a random "
            f"time. A load of {simulator.erlangs:g} Erlangs means that so many lightpaths would be up on average, if "
            "no request were blocked.",
        )
    up = counted(simulator.requests_up, "duplex lightpath" if player.policy.duplex else "lightpath")
    headline = f"After request {simulator.arrived:,}: {up} up"
    if player.sought:
        return Caption(headline, "Running to the next blocked request…")
    if player.running:
        return Caption(
            headline, f"If none were blocked, {simulator.erlangs:g} would be up on average: that is the load."
        )
    return Caption(headline, "This moment is a design like any other: click a lightpath or a node, or cut a link.")


def free_text(wavelengths: int) -> str:
    return wavelengths_text(wavelengths_in(wavelengths))


def refusal_text(attempt: Attempt) -> str:
    """Why one route is refused, in few words. "No transceiver" would puzzle beside some that are idle."""
    if attempt.reason == NO_TRANSCEIVER and attempt.transmitters and attempt.receivers:
        return "transceivers idle on the wrong λ"
    if attempt.reason == CONTINUITY:
        return "no λ in common"
    return REASON_TITLES[attempt.reason]


def _sought_in_vain(network: Network, reasons: Collection[str]) -> Caption:
    headline = f"None of the last {MOST_SOUGHT:,} requests was blocked"
    if len(reasons) > 1:
        return Caption(headline, "Raise the load, or take some wavelengths away.", "warning")
    advice = "It is rare at this load, or impossible on this network."
    if NO_BACKUP in reasons and network.settings.protection == "none":
        advice = "Without protection a request needs no backup."
    elif CONTINUITY in reasons:
        return Caption(
            f"None of the last {MOST_SOUGHT:,} requests was blocked only for lack of one converter",
            "That takes a route of two links or more, and is rare where transceivers or backups run out first. To see "
            "it, open “Blocking, and what a converter gains” from the Samples menu.",
            "warning",
        )
    return Caption(f"{headline} by {REASON_TITLES[min(reasons)]}", advice, "warning")


def _carried(player: Player, outcome: Outcome) -> Caption:
    assert outcome.lightpath
    network = player.document.network
    source = outcome.pair[0]
    primary = outcome.lightpath.primary
    request = f"Request {outcome.number:,}, {arrowed(outcome.pair)}"
    conversions = conversions_text(network, source, primary)
    headline = f"{request}: carried on λ{primary.wavelength}"
    if conversions:
        headline = f"{request}: carried, changing {conversions}"
    sentences = []
    if player.added_converter:
        sentences.append(f"With a converter at {player.added_converter}, the same request now finds room.")
    elif len(outcome.attempts) == 2:
        sentences.append(f"Its first route is refused: {REASON_TITLES[outcome.attempts[0].reason]}.")
    elif len(outcome.attempts) > 2:
        sentences.append(f"Its first {len(outcome.attempts) - 1} routes are refused.")
    sentences.append(f"It goes {via_text(network, source, primary.links)}.")
    sentences.append(_choice_of_wavelength(player, outcome.deciding))
    sentences += [_backup_taken(network, source, backup) for backup in outcome.deciding.backups if backup.wavelengths]
    return Caption(headline, " ".join(sentences), "good")


def _nodes_passed(attempt: Attempt) -> list[str]:
    """The nodes of a route between its ends: where each fibre but the first starts."""
    fibres = [state.fibre for state in attempt.fibres]
    return [start for _, start in fibres[1:]]


def _choice_of_wavelength(player: Player, attempt: Attempt) -> str:
    how = _HOW_IT_CHOOSES[player.policy.assignment]
    if any(node in player.converters for node in _nodes_passed(attempt)):
        return f"Each stretch between converters chooses for itself: {how}."
    usable = usable_in_stretches(attempt, set())[0]
    if usable.bit_count() == 1:
        return f"Only {free_text(usable)} is usable from end to end."
    return f"Of {free_text(usable)}, which are usable from end to end, {how}."


def _backup_taken(network: Network, source: str, backup: Attempt) -> str:
    shared = sum(state.shareable >> k & 1 for state, k in zip(backup.fibres, backup.wavelengths, strict=True))
    new = counted(len(backup.fibres) - shared, "new channel")
    route = f"Its backup goes {via_text(network, source, backup.links)}"
    if shared:
        return f"{route}, and reserves {new}; it has {shared} in common with other paths."
    return f"{route}, and reserves {new}."


def _blocked(player: Player, outcome: Outcome) -> Caption:
    headline = f"Request {outcome.number:,}, {arrowed(outcome.pair)}, is blocked: {REASON_TITLES[outcome.reason]}"
    causes = {FULL_FIBRE: _full, CONTINUITY: _continuity, NO_TRANSCEIVER: _no_transceiver, NO_BACKUP: _no_backup}
    detail = causes[outcome.reason](player.document.network, outcome)
    if outcome.reason == CONTINUITY and not player.helpful_converter:
        detail += " One more would not be enough for this request."
    return Caption(headline, detail, "danger")


def _full(network: Network, outcome: Outcome) -> str:
    fibres = dict.fromkeys(fibre for attempt in outcome.attempts for fibre in attempt.full_fibres)
    names = listed([fibre_text(network, fibre) for fibre in fibres], most=4)
    return f"Every route that it may take crosses a fibre with no free channel: {names}. No converter would help it."


def _continuity(network: Network, outcome: Outcome) -> str:
    route = via_text(network, outcome.pair[0], outcome.deciding.links)
    passes_a_converter = any(network.node_by_id[node].converter for node in _nodes_passed(outcome.deciding))
    where = "one of its stretches" if passes_a_converter else "it"
    return (
        f"Every fibre of the route {route} has a free channel, but no one wavelength is free all along {where}. "
        "A lightpath can change its wavelength only at a converter."
    )


def _no_transceiver(network: Network, outcome: Outcome) -> str:
    source, target = outcome.pair
    attempt = outcome.deciding
    if not attempt.transmitters:
        return f"{source} can start no more lightpaths: it has no idle transmitter, or is at its degree limit."
    if not attempt.receivers:
        return f"{target} can end no more lightpaths: it has no idle receiver, or is at its degree limit."
    return (
        f"No route that it tried has a free wavelength with both an idle transmitter at {source} and an idle receiver "
        f"at {target}."
    )


def _no_backup(network: Network, outcome: Outcome) -> str:
    attempt = outcome.deciding
    room = f"There is room for a primary {via_text(network, outcome.pair[0], attempt.links)}"
    if not attempt.backups:
        return f"{room}, but every other route can fail together with it, or is beyond the reach."
    causes = listed(list(dict.fromkeys(REASON_TITLES[backup.reason] for backup in attempt.backups)), "or")
    return f"{room}, but each route that was tried for its backup is refused: {causes}. A request needs both paths."
