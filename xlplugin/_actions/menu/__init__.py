"""The menu of Calc and the ribbon of Excel.

`entries` declares the actions. Each is a function of a `Host`, which it asks for what it needs.
"""
