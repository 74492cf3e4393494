"""The public functions that take a promise. Each builds it from its keywords, and hands on one value."""
