"""The guess at a member file: its `sheets`, each `sheet`'s header, its `columns` and `codes`."""
