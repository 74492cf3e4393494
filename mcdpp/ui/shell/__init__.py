"""What every page runs in: the server, a tab's session, and the ways between the pages."""
