"""The drawing of the network that crossing cuts rest on."""
