"""Tables as people save them: text or workbook to rows, and rows to named columns."""
