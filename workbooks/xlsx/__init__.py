"""The xlsx format, read and patched in place, so that what is not changed stays as it was."""
