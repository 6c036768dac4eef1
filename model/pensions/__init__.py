"""Pensions valued on a mortality basis: single contracts, and a fund of them."""
