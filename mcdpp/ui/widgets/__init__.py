"""The small parts that several panels share."""
