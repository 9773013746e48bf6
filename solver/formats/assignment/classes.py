"""The rows of a table of classes, gathered into meetings and compositions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from solver import limits
from solver.formats.assignment.catalogue import Key, key
from solver.formats.assignment.findings import Findings, place
from solver.formats.columns import Record, Sheet
from solver.formats.text import fold
from solver.formats.values import is_blank
from solver.notice import LimitError, notice

_GROUP_LIST = re.compile(r"[,;+\n]| / | e ")
_GROUP_RUN = re.compile(r"\d+[A-Za-z]+(?:[ /]+\d+[A-Za-z]+)+")
_DITTO = {'"', "''", "”", "〃", "idem", "Idem", "IDEM", "ditto"}
_TIME_KEYS = ("day", "time", "start", "end")


@dataclass
class Entry:
    """A row that begins a meeting, with the rows that add groups to it."""

    records: list[Record]
    course: str
    groups: list[str]
    when: dict[str, str]


@dataclass
class Class:
    """The entries of one composition."""

    course: str
    groups: tuple[str, ...]
    entries: list[Entry] = field(default_factory=list)

    @property
    def line(self) -> int:
        return self.entries[0].records[0].line

    def teacher_cells(self) -> dict[str, int]:
        """Each distinct text in the teacher column, with its first line."""
        cells: dict[str, int] = {}
        for entry in self.entries:
            for record in entry.records:
                if not is_blank(text := record.get("teacher")):
                    cells.setdefault(text, record.line)
        return cells


def read_classes(sheet: Sheet, findings: Findings) -> list[Class]:
    classes: dict[Key, Class] = {}
    spelling: dict[str, str] = {}
    for entry in _entries(sheet, findings):
        where = place(sheet, entry.records[0])
        if not entry.groups:
            findings.error("group_missing", where, course=entry.course)
            continue
        identity = key(entry.course, entry.groups)
        if identity not in classes:
            course = spelling.setdefault(identity[0], entry.course)
            groups = {fold(group): group for group in reversed(entry.groups)}
            classes[identity] = Class(course, tuple(sorted(groups.values())))
            if len(classes) > limits.COMPOSITIONS:
                raise LimitError(notice("too_many_compositions", *where, limit=limits.COMPOSITIONS))
        classes[identity].entries.append(entry)
    return list(classes.values())


def _groups(cell: str) -> list[str]:
    if cell.isalnum():
        return [cell]
    parts = re.split("[ /]+", cell) if _GROUP_RUN.fullmatch(cell) else _GROUP_LIST.split(cell)
    return [part.strip() for part in parts if not is_blank(part.strip())]


def _without_ditto(record: Record) -> Record:
    """A ditto mark says what an empty cell says here: as above."""
    cells = tuple("" if cell in _DITTO else cell for cell in record.row.cells)
    return record._replace(row=record.row._replace(cells=cells))


def _entries(sheet: Sheet, findings: Findings) -> Iterator[Entry]:
    """Lazily, so that an oversized table is refused before most of it is looked at."""
    above: Entry | None = None
    time_keys = [name for name in _TIME_KEYS if name in sheet.positions]
    for record in sheet.scan():
        if not _DITTO.isdisjoint(record.row.cells):
            record = _without_ditto(record)
        course, groups = record.get("course"), _groups(record.get("group"))
        if course.isalpha() and len(course) > 4 and sum(map(bool, record.row.cells)) == 1:
            findings.warn("note_skipped", place(sheet, record), value=course)  # A divider, such as NOTURNO.
            continue
        if record.own("course"):
            entry = Entry([record], course, groups, {name: record.get(name) for name in time_keys})
        else:
            own = {name: text for name in time_keys if (text := record.own(name))}
            if not (own or groups or record.get("teacher")):
                continue
            if above is None:
                findings.error("course_missing", place(sheet, record))
                continue
            if not own or (not course and own.items() <= above.when.items()):
                above.records.append(record)
                above.groups += groups
                continue
            # Its own day or time makes this a further meeting, as under a merged course cell.
            if not course:
                findings.warn("course_inherited", place(sheet, record), course=above.course)
            entry = Entry([record], above.course, groups or list(above.groups), above.when | own)
        if above:
            yield above
        above = entry
    if above:
        yield above
