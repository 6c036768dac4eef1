"""The model fertility schedules of Coale and Trussell (1974)."""
