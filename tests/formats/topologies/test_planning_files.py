"""SNDlib, Net2Plan and GNPy."""

import json
from xml.sax.saxutils import escape

import pytest

PLACES = {"Bern": (7.45, 46.95), "Genève": (6.14, 46.2), "Chur": (9.53, 46.85)}
RING = [("Bern", "Genève"), ("Genève", "Chur"), ("Chur", "Bern")]
DEMANDS = [("Bern", "Chur", 2e9), ("Bern", "Chur", 1e9), ("Genève", "Chur", 5e8)]


def native(places=PLACES, links=RING):
    return "\n".join(
        [
            "?SNDlib native format; type: network; version: 1.0",
            "# a comment (with a bracket",
            "META (\n granularity = 6month\n origin = made up (for a test)\n)",
            "NODES (",
            *(f"  {name} ( {x} {y} )" for name, (x, y) in places.items()),
            ")\nLINKS (",
            *(f"  L{i} ( {a} {b} ) 0.00 0.00 1.00 9.00 ( {'40.0 3.0' * (i % 2)} )" for i, (a, b) in enumerate(links)),
            ")\nDEMANDS (",
            *(f"  D{i} ( {a} {b} ) 1 {amount} {i or 'UNLIMITED'}" for i, (a, b, amount) in enumerate(DEMANDS)),
            ")\nADMISSIBLE_PATHS (\n D0 (\n P0 ( L0 L1 )\n )\n)\n",
        ]
    )


def xml(places=PLACES, links=RING):
    def ends(a, b):
        return f"<source>{escape(a)}</source><target>{escape(b)}</target>"

    nodes = (f'<node id="{n}"><coordinates><x>{x}</x><y>{y}</y></coordinates></node>' for n, (x, y) in places.items())
    cables = (f'<link id="L{i}">{ends(a, b)}</link>' for i, (a, b) in enumerate(links))
    demands = (f"<demand>{ends(a, b)}<demandValue>{amount}</demandValue></demand>" for a, b, amount in DEMANDS)
    return (
        '<?xml version="1.0" encoding="ISO-8859-1"?><network xmlns="http://sndlib.zib.de/network"><networkStructure>'
        f'<nodes coordinatesType="geographical">{"".join(nodes)}</nodes><links>{"".join(cables)}</links>'
        f"</networkStructure><demands>{''.join(demands)}</demands></network>"
    ).encode("latin-1")


@pytest.mark.parametrize("form", [native, xml])
class TestSndlib:
    def test_network(self, opened, form):
        network, notes = opened(form())
        assert [(link.id, link.a, link.b) for link in network.links] == [(f"L{i}", *e) for i, e in enumerate(RING)]
        assert network.links[0].km == pytest.approx(130, abs=2)
        assert network.traffic == {("Bern", "Chur"): 3e9, ("Genève", "Chur"): 5e8}
        assert network.settings.lightpath_capacity == 4e9
        assert "capacity of 4,000,000,000" in notes and "one direction only" in notes and "1 repeated demand" in notes

    def test_every_link_listed_once_per_direction(self, opened, form):
        assert len(opened(form(links=RING + [(b, a) for a, b in RING]))[0].links) == 3

    def test_one_link_listed_twice_is_parallel(self, opened, form):
        network, notes = opened(form(links=[*RING, RING[0][::-1]]))
        assert len(network.links) == 4 and "as parallel links" in notes

    @pytest.mark.parametrize("pixels", [[(283, 248), (451.5, 201), (50, 9)], [(10, 20), (60, 80), (35, 5)]])
    def test_pixels_give_no_kilometres(self, opened, form, pixels):
        network, notes = opened(form(dict(zip(PLACES, pixels, strict=True))))
        assert {link.km for link in network.links} == {None} and "give no lengths" in notes

    def test_unknown_node(self, refusal, form):
        assert "the link ends at 'Sion', and no node has that id" in refusal(form(links=[("Bern", "Sion")]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (native().replace("type: network", "type: model"), "this is an SNDlib model file, not a network"),
        (native().split("D2")[0], "the file is cut short"),
        (native().replace("1 500000000.0", "1 -5"), "line 20: the demand's value must not be negative"),
        (native().replace("1 2000000000.0 ", "1 "), "line 18: the demand's value must be a number"),
        (native() + "X " + "( " * 70, "nested more than 64 levels"),
    ],
    ids=range(5),
)
def test_broken_sndlib(refusal, text, message):
    assert message in refusal(text)


N2P = """<network name="Test" version="5">
<node id="4" name="Bern" xCoord="7.45" yCoord="46.95"/><node id="7" name="Chur" xCoord="9.53" yCoord="46.85"/>
<layer id="1" name="IP" isDefaultLayer="false"><link id="9" originNodeId="4" destinationNodeId="7"/></layer>
<layer id="2" name="WDM" isDefaultLayer="true" demandTrafficUnitsName="Gbps">
<link id="10" originNodeId="4" destinationNodeId="7" lengthInKm="200"/>
<link id="11" originNodeId="4" destinationNodeId="7" lengthInKm="260"/>
<link id="12" originNodeId="7" destinationNodeId="4" lengthInKm="260"/>
<link id="13" originNodeId="7" destinationNodeId="4" lengthInKm="200"/>
<demand ingressNodeId="4" egressNodeId="7" offeredTraffic="10"/>
<demand ingressNodeId="4" egressNodeId="7" offeredTraffic="30"/>
</layer><srg id="20" name="tunnel" nodes="" links="9 12"/><srg id="21" nodes="4"><link layerId="2" linkId="10"/></srg>
</network>"""


def test_net2plan_with_layers(opened):
    network, notes = opened(N2P)
    assert [(link.km, link.risk_groups) for link in network.links] == [(200, ("SRG 2",)), (260, ("tunnel",))]
    assert (network.traffic, network.unit, network.name) == ({("Bern", "Chur"): 40}, "Gbps", "Test")
    assert network.nodes[0].lon == 7.45
    assert "left out 'IP'" in notes and "Left the nodes out of 1 risk group" in notes


def test_net2plan_coordinates_that_belie_the_lengths_are_no_places(opened):
    assert opened(N2P.replace('lengthInKm="2', 'lengthInKm="'))[0].nodes[0].lon is None


def test_net2plan_by_position(opened):
    network, _ = opened(
        '<network><physicalTopology><node name="A" xCoord="0" yCoord="0"/><node name="B" xCoord="3" yCoord="4"/>'
        '<link originNodeId="0" destinationNodeId="1" linkLengthInKm="5"/>'
        '<link originNodeId="1" destinationNodeId="0" linkLengthInKm="5"/></physicalTopology>'
        '<demandSet><demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="0.5"/></demandSet>'
        '<srgInfo><srg><link id="1"/></srg></srgInfo></network>'
    )
    assert [(link.a, link.b, link.km, link.risk_groups) for link in network.links] == [("A", "B", 5, ("SRG 1",))]
    assert network.traffic == {("B", "A"): 0.5} and network.settings.lightpath_capacity == 1


def gnpy(*chains, **lengths):
    kinds = {"r": "Roadm", "t": "Transceiver", "f": "Fiber", "e": "Edfa", "s": "Fused"}
    uids = dict.fromkeys(uid for chain in chains for uid in chain.split(","))
    params = {uid: lengths.get(uid, {"length": 10, "length_units": "km"}) for uid in uids}
    connections = [
        {"from_node": a, "to_node": b}
        for chain in chains
        for a, b in zip(chain.split(","), chain.split(",")[1:], strict=False)
    ]
    elements = [{"uid": uid, "type": kinds[uid[0]], "params": params[uid]} for uid in uids]
    return json.dumps({"elements": elements, "connections": connections})


def test_gnpy_adds_up_the_fibres_between_roadms(opened):
    there, back = "trx A,roadm A,e1,f1,s1,f2,roadm B,trx B", "roadm B,f3,e2,f4,roadm A"
    metres = {"length": 2500, "length_units": "m"}
    network, notes = opened(gnpy(there, back, "roadm B,f5", f2=metres, f3=metres))
    assert [(link.a, link.b, link.km) for link in network.links] == [("A", "B", 12.5)]
    assert "Dropped 1 fibre" in notes


def test_gnpy_with_no_roadm(opened):
    assert list(opened(gnpy("trx A,f1,trx B"))[0].link_by_id) == ["A-B"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (gnpy("roadm A,f1,e1,f1"), "element 'f1': the line branches or loops"),
        (gnpy("roadm A,f1,roadm B", f1={}), "element 'f1': params.length is missing"),
        (gnpy("roadm A,f1,roadm B", f1={"length": 1, "length_units": "ft"}), "length_units must be one of km, m"),
        (gnpy("roadm A,f1").replace('"to_node": "f1"', '"to_node": "f2"'), "connections, entry 1: there is no element"),
        ('{"elements": [3]}', "elements, entry 1: expected an object"),
    ],
    ids=range(5),
)
def test_broken_gnpy(refusal, text, message):
    assert message in refusal(text)
