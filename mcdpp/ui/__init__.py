"""The dashboard's parts: canvas, charts, panels and the navigation shell."""
