"""One VPN, one answer: a routing or the reason for none, and the next best things."""
