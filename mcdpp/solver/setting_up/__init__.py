"""From a network, a VPN and a promise to arrays."""
