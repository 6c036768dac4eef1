"""The results of a valuation in words, the same in a workbook and at a terminal."""

RESULT_LABELS = {
    "mean": "Mean",
    "median": "Median",
    "stdev": "Standard deviation",
    "standard_error": "Standard error of the mean",
    **{f"q{p}": f"{p}% quantile" for p in (0.5, 2.5, 97.5, 99.5)},
    "margin": "Margin at 99.5%",
    "margin_error": "Standard error of the margin",
    "longevity_shock": "Longevity shock",
    "duration": "Modified duration",
    "convexity": "Convexity",
    "basis_point": "Rates down by 0.01%",
}
