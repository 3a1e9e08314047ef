"""What a result looks like to its reader: advice, an HTML report, LaTeX and Excel."""

from spillovers.report.page import Figure, Note, Report, Table

__all__ = ["Figure", "Note", "Report", "Table"]
