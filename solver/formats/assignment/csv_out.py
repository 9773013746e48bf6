"""The offering with its teachers filled in, ready to be next semester's history."""

from collections.abc import Iterator, Sequence

from solver.assignment.problem import Assignment, Composition, Problem
from solver.formats.assignment.directory import Directory
from solver.formats.assignment.offering import Offering
from solver.formats.values import PORTUGUESE_DAYS, clock
from solver.formats.writing import Cell, write_csv

HEADER = ("Disciplina", "Dia", "Horário", "Turma", "Créditos", "Docente")


def assignment_csv(problem: Problem, assignment: Assignment, offering: Offering | None = None) -> bytes:
    """In the uploaded offering's own rows and columns, where there was one."""
    directory = Directory(problem.teachers)
    names = {composition: directory.label(teacher) for composition, teacher in assignment.items()}
    if offering:
        return write_csv(_own_rows(offering, names))
    rows = (
        row
        for item in problem.compositions
        for row in composition_rows(item, problem.credits[item.id], names.get(item.id, ""), PORTUGUESE_DAYS)
    )
    return write_csv([HEADER, *rows])


def composition_rows(
    item: Composition, credits: int, teacher: str, days: Sequence[str]
) -> Iterator[list[Cell]]:
    """Under HEADER: a row for each meeting, and one below it for each further group."""
    times = [(days[m.day - 1], f"{clock(m.start)} - {clock(m.end)}") for m in item.meetings] or [("", "")]
    for index, (day, time) in enumerate(times):
        yield [item.course, day, time, item.groups[0], None if index else credits, teacher]
        for group in item.groups[1:]:
            yield ["", "", "", group, None, ""]


def _own_rows(offering: Offering, names: dict[str, str]) -> list[list[str]]:
    sheet = offering.sheet
    width = max(len(row.cells) for row in sheet.table.rows)
    column = sheet.positions.get("teacher", width)
    width = max(width, column + 1)
    rows = {row.line: [*row.cells, *[""] * (width - len(row.cells))] for row in sheet.table.rows}
    for row in sheet.table.rows:
        if row.cells == sheet.header.cells and "teacher" not in sheet.positions:
            rows[row.line][column] = HEADER[-1]
    for item, composition in zip(offering.classes, offering.compositions, strict=True):
        for entry in item.entries:
            first, *further = entry.records
            rows[first.line][column] = names.get(composition.id, "")
            for record in further:
                # A CSV has no merged cells: filled in, these would begin another composition.
                for position in {column, *record.row.merged} - {sheet.positions["group"]}:
                    rows[record.line][position] = ""
    return list(rows.values())
