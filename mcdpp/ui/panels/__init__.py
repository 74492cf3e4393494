"""The parts that the pages lay out, one module per page."""
