"""The Python interface, which the package `vitalxl` re-exports. No cell ever waits for it."""
