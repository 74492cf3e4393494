"""The routing that shares least, where the promise cannot be kept."""
