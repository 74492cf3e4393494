"""The planner's own report, and the offer for a customer. Each comes in several formats with one content."""

from mcdpp.report.offer import export_offer
from mcdpp.report.page import html_report
from mcdpp.report.workbook import excel_report

__all__ = ["excel_report", "export_offer", "html_report"]
