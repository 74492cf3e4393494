"""What failures do to a routing, and how often."""
