"""The Offer page. Whatever a customer sees of it is drawn from an `Offer` alone."""
