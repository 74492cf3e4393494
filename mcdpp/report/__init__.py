"""The planner's report: one HTML file, or an Excel workbook, from the same content."""

from mcdpp.report.page import html_report
from mcdpp.report.workbook import excel_report

__all__ = ["excel_report", "html_report"]
