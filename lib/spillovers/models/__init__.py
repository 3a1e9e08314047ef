"""Estimators. Each `fit()` returns a `Fit`, which has `spillovers()`."""
