"""Earlier answers, and how today's differs from them."""
