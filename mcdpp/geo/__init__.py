"""Geometry on the ground: distance, nearness, the network in a drawing. It knows no file and no solver."""
