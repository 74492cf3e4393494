"""Compiling the kernels, and keeping the result."""
