"""The parts that the pages lay out. A page with several panels has a folder."""
