"""What a column can mean, in the words of the import screen. The keys are the values of `--column`."""

IGNORE = "ignore"

_ENDS = {"source": "One end", "target": "Other end"}
_SERVICE = {
    "status": "Status",
    "in_service": "In service (yes/no)",
    "out_of_service": "Out of service (yes/no)",
}
_POSITION = {"lon": "Longitude", "lat": "Latitude", "x": "x", "y": "y"}

OF_LINKS = {
    **_ENDS,
    "id": "Link id",
    "cost": "Cost",
    "metric": "IGP metric",
    "length": "Length",
    "srlg": "Risk groups",
    **_SERVICE,
    "capacity": "Capacity",
    "latency": "Latency",
    "length_unit": "Unit of length",
    "capacity_unit": "Unit of capacity",
    "latency_unit": "Unit of latency",
    "circuit": "Circuit of a segment",
    "directed": "One-way (yes/no)",
    "two_way": "Two-way (yes/no)",
    "estimated": "Cost is an estimate",
    "to_be_built": "Still to be built (yes/no)",
    "geometry": "Course (WKT)",
    "unlinked": "Node without links",
    **{
        f"{end}_{role}": f"{whose}: {wording.lower()}"
        for end, whose in _ENDS.items()
        for role, wording in {
            "port": "Port",
            **_POSITION,
            "srlg": "Risk groups",
            "in_service": "In service",
        }.items()
    },
}
OF_NODES = {"name": "Name", "key": "Node id", **_POSITION, "srlg": "Risk groups", **_SERVICE}
OF_DEMANDS = {
    **_ENDS,
    "name": "Name",
    "count": "Number of lines",
    "diversity_group": "Diversity group",
    "diverse_from": "Diverse from",
    "bandwidth": "Bandwidth",
    "via": "Via",
    "avoid_nodes": "Avoid nodes",
    "avoid_links": "Avoid links",
    "avoid_srlg": "Avoid risk groups",
    "max_hops": "Most hops",
    "max_length": "Most length",
    "max_latency": "Most latency",
    "pinned": "Pinned links",
    "bandwidth_unit": "Unit of bandwidth",
    "max_length_unit": "Unit of length",
    "max_latency_unit": "Unit of latency",
}
