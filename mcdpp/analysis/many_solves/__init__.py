"""The questions that take a solve for each link, VPN, cap or tier."""
