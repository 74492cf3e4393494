"""The jobs that run on a project, and the record of each."""
