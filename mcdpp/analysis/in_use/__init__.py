"""The routes that are in use today: whose they are, and how good."""
