"""One module per format. Each turns a parsed file into a `Draft` and assumes as little as it can."""
