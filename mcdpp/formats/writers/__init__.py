"""Networks, routes and templates as files. What is written here reads back the same."""
