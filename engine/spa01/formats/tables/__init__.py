"""Tables as people save them: text or workbook, in any layout."""
