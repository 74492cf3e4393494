"""Projects on disk, in every version of the format."""
