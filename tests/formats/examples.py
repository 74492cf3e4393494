"""One small file per format, each with the quirks of its real relatives."""

from mcdpp.formats import TEMPLATES

CSV = "id,source,target,cost,srlg\nL1,Köln,Bonn,1200.5,G1;G2\nL2,Bonn,Mainz,7,\nL3,Mainz,Köln,13000,G1\n"

GML = """# A comment
Creator "test" graph [
  label "Zoo"
  node [ id 0 label "Oslo" Longitude 10.0 Latitude 60.0 ]
  node [ id 1 label "None" ]
  node [ id 2 label "Troms&#248; [north]" Longitude 10.0 Latitude 62.0 ]
  node [ id 3 label "None" ]
  node [ id 4 label "" Longitude 10.0 Latitude 60.0 ]
  edge [ source 0 target 1 id "e0" LinkLabel "10 Gbps" ]
  edge [ source 1 target 2 ]
  edge [ source 0 target 2 ]
  edge [ source 0 target 2 ]
  edge [ source 2 target 2 ]
  edge [ source 0 target 4 ]
]
"""

GRAPHML = """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label" attr.type="string"/>
  <key id="d1" for="edge" attr.name="weight" attr.type="double"><default>4</default></key>
  <graph edgedefault="undirected">
    <node id="0"><data key="d0">Köln</data></node>
    <node id="1"><data key="d0">Bonn</data></node>
    <node id="2"><data key="d0">Mainz</data></node>
    <edge id="0" source="0" target="1"><data key="d1">2.5</data></edge>
    <edge id="0" source="1" target="2"/>
  </graph>
</graphml>
"""

TOPOHUB = {
    "directed": False,
    "multigraph": False,
    "graph": {"name": "hub", "demands": {"7": {"9": 3.5}}},
    "nodes": [
        {"id": 7, "name": "Brean", "pos": [-3.01, 51.29]},
        {"id": 9, "name": "Hangö", "pos": [22.97, 59.82]},
    ],
    "edges": [{"source": 7, "target": 9, "dist": 144.5, "ecmp_fwd": {"uni": 1.2}}],
}

SNDLIB = """?SNDlib native format; type: network; version: 1.0
META (
  granularity = 5min
)
NODES (
  A ( 18.60 54.20 )
  B ( 17.90 53.10 )  # a comment
  C (16.10 54.20)
)
LINKS (
  AB ( A B ) 0.00 0.00 1.00 0.00 ( 155.00 156.00 622.00 468.00 )
  BA ( B A ) 0.00 0.00 1.00 0.00 ( 155.00 156.00 622.00 468.00 )
  BC ( B C ) 0.00 0.00 0.00 9.00 ( 155.00 272.00 )
  CB ( C B ) 0.00 0.00 0.00 9.00 ( 155.00 280.00 )
)
DEMANDS (
  D1 ( A B ) 1 195.00 UNLIMITED
  D2 ( A C ) 1 158.00 UNLIMITED
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( AB )
  )
)
"""

SNDLIB_XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes coordinatesType="pixel">
  <node id="Köln"><coordinates><x>18.5</x><y>54</y></coordinates></node>
  <node id="Bonn"><coordinates><x>17</x><y>53</y></coordinates></node>
</nodes>
<links><link id="K"><source>Köln</source><target>Bonn</target><setupCost>156.0</setupCost>
  <additionalModules><addModule><capacity>1</capacity><cost>9</cost></addModule></additionalModules>
</link></links></networkStructure>
<demands>
<demand id="D"><source>Bonn</source><target>Köln</target><demandValue>2</demandValue></demand>
</demands>
</network>
""".encode("latin-1")


def _fibre(uid, length, unit="km"):
    return {"uid": uid, "type": "Fiber", "params": {"length": length, "length_units": unit}}


_CHAINS = (
    ["trx A", "roadm A", "f1", "amp", "f2", "roadm B", "trx B"],
    ["trx B", "roadm B", "f3", "roadm A", "trx A"],
)
GNPY = {
    "elements": [
        {"uid": "trx A", "type": "Transceiver"},
        {"uid": "trx B", "type": "Transceiver"},
        {
            "uid": "roadm A",
            "type": "Roadm",
            "metadata": {"location": {"city": "Brest", "latitude": 48, "longitude": -4}},
        },
        {"uid": "roadm B", "type": "Roadm"},
        {"uid": "amp", "type": "Edfa"},
        *(_fibre("f1", 50), _fibre("f2", 30_000, "m"), _fibre("f3", 80)),
    ],
    "connections": [{"from_node": c[at], "to_node": c[at + 1]} for c in _CHAINS for at in range(len(c) - 1)],
}

NET2PLAN = """<network name="Spain" version="5">
<node id="2" xCoord="-3.69" yCoord="40.41" name="Madrid"/>
<node id="4" xCoord="2.17" yCoord="41.38" name="Barcelona"/>
<layer id="1" name="WDM">
  <link id="9" originNodeId="2" destinationNodeId="4" lengthInKm="505"/>
  <link id="10" originNodeId="4" destinationNodeId="2" lengthInKm="505"/>
  <demand id="25" ingressNodeId="2" egressNodeId="4" offeredTraffic="100.0"/>
</layer>
<layer id="3" name="IP"><link id="11" originNodeId="2" destinationNodeId="4" lengthInKm="1"/></layer>
<srg id="458" nodes="" links="9"/><srg id="459" nodes="2" links="10 11"/>
</network>
"""

NET2PLAN_OLDEST = """<network name="Old"><physicalTopology>
<node name="n0" xCoord="1578.1" yCoord="118.2"/><node name="n1" xCoord="10" yCoord="20"/>
<link originNodeId="0" destinationNodeId="1" linkLengthInKm="162.5"/>
<link originNodeId="1" destinationNodeId="0" linkLengthInKm="162.5"/>
</physicalTopology>
<demandSet><demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="3"/></demandSet>
<srgInfo><srg><linkEntry id="1"/></srg></srgInfo>
</network>
"""


def point(lon, lat):
    return {"type": "Point", "coordinates": [lon, lat]}


def line(*points):
    return {"type": "LineString", "coordinates": list(points)}


def features(*pairs):
    items = [{"type": "Feature", "geometry": geometry, "properties": about} for geometry, about in pairs]
    return {"type": "FeatureCollection", "features": items}


_WEST = {"id": "w", "name": "West", "location": point(0, 0)}
_EAST = {"id": "e", "name": "East", "location": point(1, 1)}
# Drawn from the target to the source, round a corner.
_COURSE = line([1, 1], [1, 0], [0, 0])
OFDS = {
    "networks": [
        {
            "name": "Fibre",
            "nodes": [_WEST, _EAST],
            "spans": [{"id": "s", "start": "w", "end": "e", "route": _COURSE}],
        }
    ]
}
OFDS_SPANS = features((_COURSE, {"id": "s", "start": _WEST, "end": _EAST}))

ALL = {
    "net.csv": CSV,
    "net.xlsx": TEMPLATES["network-and-vpn"].write(),
    "net.gml": GML,
    "net.graphml": GRAPHML,
    "hub.json": TOPOHUB,
    "sndlib.txt": SNDLIB,
    "sndlib.xml": SNDLIB_XML,
    "gnpy.json": GNPY,
    "net.n2p": NET2PLAN,
    "ofds.json": OFDS,
    "spans.geojson": OFDS_SPANS,
}
