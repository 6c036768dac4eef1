"""One adapter a host. Each is derived from the catalogue, and calls through `_dispatch`."""
