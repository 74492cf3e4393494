"""From a cell to a name, a number, a state or a place."""
