"""A member file: its rows as a portfolio, and what to check in them."""
