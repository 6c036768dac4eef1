"""The workbooks that show each function with a live example."""
