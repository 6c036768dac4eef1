"""The templates of fertility, marriage, parity and the census methods."""
