"""Coale's age pattern of first marriage (1971)."""
