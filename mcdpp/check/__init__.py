"""Checks a routing against the rules. It works on names and shares no code with the solver, on purpose."""

from mcdpp.check.rules import diverse_sets, route_faults, routing_faults

__all__ = ["diverse_sets", "route_faults", "routing_faults"]
