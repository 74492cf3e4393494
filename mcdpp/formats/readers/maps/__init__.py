"""Maps: one module a format. Each hands its features to a `MapDraft`."""
