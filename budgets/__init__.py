"""Quantities to u_c, U and degrees of freedom. Knows no regulation."""
