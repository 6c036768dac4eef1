"""The templates that build, simulate and calibrate a mortality table."""
