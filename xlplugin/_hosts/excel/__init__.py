"""The Excel add-in, vitalxl.xlam."""
