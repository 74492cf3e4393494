"""What each column means, and the user's corrections to it."""
