"""Longevity risk: a provision over scenarios of the trend, and of who dies when."""
