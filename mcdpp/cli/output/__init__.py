"""What a command leaves behind: text, files and an exit code."""
