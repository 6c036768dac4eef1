"""A fund's own mortality: from its records to deaths and exposures, and on to factors."""
