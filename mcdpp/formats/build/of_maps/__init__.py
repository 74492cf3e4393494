"""The steps for links that are drawn on a map."""
