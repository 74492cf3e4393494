"""The frame of every page with a picture: the answer strip, and the routes that all of them show."""
