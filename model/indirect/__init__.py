"""Estimates from a census's questions to women, by the methods of the United Nations' Manual X."""
