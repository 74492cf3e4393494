"""What can be said of any routing: what it shares, costs and may claim."""
