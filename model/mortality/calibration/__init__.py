"""Fitting the model to deaths and exposures (appendix, section 8)."""
