"""From a file's bytes to its members, its text, or a JSON or XML document."""
