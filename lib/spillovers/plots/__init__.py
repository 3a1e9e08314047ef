"""Figures in one colour-blind-safe style. Each function returns a matplotlib Figure."""

from spillovers._lazy import lazy_exports

__getattr__, __dir__, __all__ = lazy_exports(
    __name__,
    {
        "style": "COLORS use_style",
        "tables": "heatmap",
        "paths": "index_plot directional small_multiples mark_events",
        "graph": "network",
        "parts": "stacked_parts",
        "events": "event_plot",
        "breaks": "break_plot",
        "bands": "band_panels",
    },
)
