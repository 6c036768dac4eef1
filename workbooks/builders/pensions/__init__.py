"""The templates that value pensions and study a fund, and the valuation report."""
