"""Structural breaks in a system of regressions: tests, dates, intervals and what they mean."""

from spillovers.inference.breaks.bls import CommonBreak, bls_test
from spillovers.inference.breaks.limit import LimitLaw, limit_law
from spillovers.inference.breaks.qu_perron import QuPerron
from spillovers.inference.breaks.results import BreakFit, BreakTests
from spillovers.inference.breaks.stress import compare_stress

__all__ = [
    "BreakFit",
    "BreakTests",
    "CommonBreak",
    "LimitLaw",
    "QuPerron",
    "bls_test",
    "compare_stress",
    "limit_law",
]
