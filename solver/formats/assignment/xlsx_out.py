"""The workbook to hand out. Its assignment sheet reads back as an offering or a past semester."""

from typing import Any

from solver.assignment import Report, Teacher
from solver.formats.assignment.csv_out import composition_rows
from solver.formats.assignment.directory import Directory
from solver.formats.values import clock
from solver.formats.writing import Book, Cell
from solver.wording import WEEKDAYS, Translate, say, say_all
from solver.wording.assignment import LEVELS

_WISHED, _UNWISHED, _UNSTAFFED = "#DDF1E0", "#FBE3E1", "#FFF1C7"


def assignment_xlsx(report: Report, title: str, translate: Translate = str) -> bytes:
    book = Book()
    for add_sheet in (_summary, _assignment, _weeks, _released):
        add_sheet(book, report, translate)
    for sheet in book.workbook.worksheets():
        sheet.fit_to_pages(1, 0)
    book.workbook.worksheets()[0].write(0, 0, title, book.style(bold=True, font_size=14))
    return book.finish()


def _summary(book: Book, report: Report, _: Translate) -> None:
    figures, problem = report.statistics, report.problem
    blocks: list[list[list[Cell]]] = [
        [[_("Goal"), _("Value")], *([_(LEVELS[k]), v] for k, v in report.evaluation.score._asdict().items())],
        [
            [_("Statistics"), _("Value")],
            [_("Mean credits"), figures.credits_mean],
            [_("Standard deviation"), figures.credits_deviation],
            [_("Valid wishes"), figures.wishes],
            [_("Wishes met"), figures.wishes_met],
            [_("Disputes"), figures.disputes],
            [_("Disputes won by the first-ranked"), figures.disputes_won_by_first],
        ],
        [
            [_("Teacher"), _("Credits"), _("Minimum"), _("Maximum")],
            *([t.name, report.load(t), problem.minimum(t), problem.maximum(t)] for t in problem.teachers),
        ],
    ]
    if report.given_up:
        facts = ([say_all([v.notice, cause], _)] for v, cause in report.given_up)
        blocks.append([[_("What was given up")], *map(list[Cell], facts)])
    sheet, row = book.sheet(_("Summary")), 2
    sheet.set_column(0, 0, 60)
    sheet.set_column(1, 3, 12)
    for block in blocks:
        for index, cells in enumerate(block):
            sheet.write_row(row + index, 0, cells, book.style(text_wrap=True) if index else book.header_style)
        row += len(block) + 1


def _assignment(book: Book, report: Report, _: Translate) -> None:
    header = [_("Course"), _("Day"), _("Time"), _("Group"), _("Credits"), _("Teacher"), _("Wish"), _("Why")]
    sheet, row = book.table(_("Assignment"), header, []), 1
    directory, days = Directory(report.problem.teachers), [_(day) for day in WEEKDAYS]
    for line in report.lines.values():
        style = book.style(bg_color=_WISHED if line.weight else _UNWISHED if line.teacher else _UNSTAFFED)
        name = directory.label(line.teacher.id) if line.teacher else ""
        notes: list[Cell] = [line.weight, say(line.reason, _)]
        for cells in composition_rows(line.composition, line.credits, name, days):
            sheet.write_row(row, 0, cells + notes, style)
            row, notes = row + 1, [None, None]
    sheet.autofit(600)
    sheet.set_landscape()


def _weeks(book: Book, report: Report, _: Translate) -> None:
    sheet = book.sheet(_("Weeks"))
    last_day = max([5, *(m.day for item in report.problem.compositions for m in item.meetings)])
    sheet.set_column(0, 0, 14)
    sheet.set_column(1, last_day, 22)
    sheet.set_landscape()
    row = 0
    for teacher in report.problem.teachers:
        sheet.write(row, 0, teacher.name, book.style(bold=True, font_size=12))
        sheet.write_row(row + 1, 0, ["", *map(_, WEEKDAYS[:last_day])], book.header_style)
        row = _week(book, sheet, row + 2, report, teacher, _) + 1


def _week(book: Book, sheet: Any, row: int, report: Report, teacher: Teacher, _: Translate) -> int:
    """Write one teacher's rows, and return the next free one."""
    lines = report.held(teacher)
    for span in sorted({(m.start, m.end) for line in lines for m in line.composition.meetings}):
        sheet.write(row, 0, " - ".join(map(clock, span)))
        for day in range(1, 8):
            here = [
                line
                for line in lines
                if any((m.day, m.start, m.end) == (day, *span) for m in line.composition.meetings)
            ]
            if here:
                style = book.style(bg_color=_WISHED if here[0].weight else _UNWISHED, text_wrap=True)
                sheet.write(row, day, "\n".join(line.composition.id for line in here), style)
        row += 1
    if untimed := [line.composition.id for line in lines if not line.composition.meetings]:
        sheet.write_row(row, 0, [_("No fixed time"), *untimed])
        row += 1
    return row


def _released(book: Book, report: Report, _: Translate) -> None:
    lists = ((_("Released now"), report.released_now), (_("Released next semester"), report.released_next))
    rows: list[list[Cell]] = [
        [title, composition, report.problem.teacher[teacher].name]
        for title, pairs in lists
        for composition, teacher in pairs
    ]
    rows += [[_("Open"), composition, None] for composition in report.open]
    book.table(_("Released"), [_("List"), _("Composition"), _("Teacher")], rows)
