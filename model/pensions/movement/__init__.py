"""How the provision went from one year-end to the next."""
