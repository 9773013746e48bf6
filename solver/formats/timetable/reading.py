"""Recognise a problem's format from its content."""

from solver.formats.columns import find_header
from solver.formats.json_input import load_json, looks_like_json
from solver.formats.tables import is_workbook, read_tables, unpack
from solver.formats.text import decode
from solver.formats.timetable import geleia
from solver.formats.timetable.itc import is_ctt, read_ctt
from solver.formats.timetable.problem_json import Request, request_from_json
from solver.formats.timetable.uespi import is_uespi, read_uespi
from solver.formats.timetable.workbook.cells import find_sheets
from solver.formats.timetable.workbook.reader import read_workbook
from solver.notice import InputError, notice
from solver.timetable.problem import Problem


def read_problem(name: str, data: bytes) -> Problem:
    return read_request(name, data).problem


def read_request(name: str, data: bytes) -> Request:
    """The problem in a file of any format, with the file's search options and warnings."""
    parts = unpack(name, data)
    if len(parts) == 1 and not is_workbook(parts[0][1]):
        file, content = parts[0]
        if looks_like_json(content):
            return request_from_json(load_json(file, content), file, content)
        text = decode(file, content)
        if is_ctt(text):
            return Request(read_ctt(file, text))
        if is_uespi(text):
            return Request(read_uespi(file, text))

    tables = read_tables(name, data)
    if sheets := [sheet for table in tables if (sheet := geleia.find_geleia(table))]:
        if len(sheets) > 1:
            raise InputError(notice("tt_two_tables", name, sheets=[sheet.label for sheet in sheets]))
        return Request(geleia.read_geleia(sheets[0]), warnings=tuple(sheets[0].warnings))
    forms, warnings = find_sheets(tables)
    if forms:
        return Request(read_workbook(name, forms), warnings=tuple(warnings))
    for table in tables:
        if sheet := find_header(table, geleia.COLUMNS, ["mask"]) or find_header(
            table, geleia.COLUMNS, ["lessons"]
        ):
            missing = [titles[0] for key, titles in geleia.COLUMNS.items() if key not in sheet.positions]
            raise InputError(notice("tt_columns_missing", sheet.label, sheet.header.line, columns=missing))
    raise InputError(notice("tt_unknown_format", name))
