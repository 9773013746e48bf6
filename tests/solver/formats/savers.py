"""Rows saved as the programs that departments use would save them."""

import csv
import io

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P


def as_text(rows, delimiter=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=line_end, quoting=quoting).writerows(rows)
    return out.getvalue()


def _saved(document):
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


# In each of these, a merge is (first row, last row, column), counted from 0.
def as_xlsx(sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for first, last, column in merges:
            sheet.merge_cells(None, first + 1, column + 1, last + 1, column + 1)
    return _saved(book)


def as_xls(sheets, merges=()):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for index, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(index, column, value)
        for first, last, column in merges:
            sheet.merge(first, last, column, column)
    return _saved(book)


def as_ods(sheets, merges=()):
    book = OpenDocumentSpreadsheet()
    spans = {(first, column): last - first + 1 for first, last, column in merges}
    covered = {(row, column) for first, last, column in merges for row in range(first + 1, last + 1)}
    for name, rows in sheets.items():
        book.spreadsheet.addElement(table := Table(name=name))
        for index, row in enumerate(rows):
            table.addElement(line := TableRow())
            for column, value in enumerate(row):
                cell = TableCell(valuetype="string", numberrowsspanned=spans.get((index, column), 1))
                cell.addElement(P(text=str(value)))
                line.addElement(CoveredTableCell() if (index, column) in covered else cell)
    return _saved(book)
