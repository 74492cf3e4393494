"""The network picture at the centre of every page."""

from mcdpp.ui.canvas.component import show_canvas
from mcdpp.ui.canvas.scene import Scene

__all__ = ["Scene", "show_canvas"]
