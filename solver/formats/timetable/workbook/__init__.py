"""The workbook that a coordinator fills in: its words, its reader and its template."""
