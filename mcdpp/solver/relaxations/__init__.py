"""The two ways to prices, and so to a bound."""
