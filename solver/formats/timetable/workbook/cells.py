"""Find the workbook's sheets and read their cells, collecting every fault on the way."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from solver.formats.columns import Record, Sheet, check_repeated_columns, find_header, title_key
from solver.formats.tables import Table
from solver.formats.text import fold
from solver.formats.timetable.workbook.words import FORMS, Word
from solver.formats.values import clock, is_blank, parse_count, parse_days, parse_time, parse_time_range
from solver.notice import InputError, Notice, notice
from solver.timetable import limits
from solver.timetable.validation import MOST_FAULTS

SEPARATORS = ("\n", ";", ",")
_BETWEEN_BLOCKS = re.compile(r"\s*[+;,/ ]\s*")
# Forms with more telling columns are tried first, as their tables would pass for the others too.
_BY_COLUMNS = ("courses", "likings", "rules", "week", "locks", "availability", "rooms", "teachers", "groups")


def find_sheets(tables: Sequence[Table]) -> tuple[dict[str, Sheet], list[Notice]]:
    """The sheet of each form, and warnings of what was skipped. Nothing, if there are no courses."""
    titles = {title_key(title): key for key, form in FORMS.items() for title in form.title}
    sheets: dict[str, Sheet] = {}
    untitled, faults = [], []
    for table in tables:
        key = titles.get(title_key(table.sheet or PurePosixPath(table.file).stem))
        if key is None:
            untitled.append(table)
        elif key in sheets:
            faults.append(notice("tt_two_tables", table.file, sheets=[sheets[key].label, table.label]))
        elif sheet := find_header(table, FORMS[key].columns, _required(key)):
            sheets[key] = sheet
        else:
            columns = [" / ".join(FORMS[key].columns[column][:2]) for column in _required(key)]
            faults.append(notice("tt_columns_missing", table.label, columns=columns))
    warnings = []
    for table in untitled:
        found = ((key, find_header(table, FORMS[key].columns, FORMS[key].telling)) for key in _BY_COLUMNS)
        key, sheet = next((pair for pair in found if pair[1]), ("", None))
        if sheet and key not in sheets:
            sheets[key] = sheet
        else:
            warnings.append(notice("tt_sheet_skipped", table.label))
    if "courses" not in sheets and len(sheets) > 1 and not faults:
        faults.append(
            notice("tt_sheet_missing", tables[0].file, sheet=" / ".join(FORMS["courses"].title[:2]))
        )
    if faults:
        raise InputError(faults)
    for key, sheet in sheets.items():
        check_repeated_columns(sheet)
        read = {record.line for record in records_of(key, sheet)}
        warnings += [each for each in sheet.warnings if each.code != "note_skipped" or each.line not in read]
        if key != "availability":
            warnings += _unread_columns(sheet)
    return (sheets, warnings) if "courses" in sheets else ({}, [])


def records_of(key: str, sheet: Sheet) -> list[Record]:
    """In the week, a lone cell such as "Seg a Sex" or "07:00 - 07:50" is data, and not a note."""
    if key != "week":
        return sheet.records
    lines = {record.line for record in sheet.records}
    below = (Record(row, sheet.positions) for row in sheet.table.rows if row.line > sheet.header.line)
    return [
        record
        for record in below
        if record.line in lines
        or any(parse_days(cell) or parse_time_range(cell) for cell in record.row.cells)
    ]


def _required(key: str) -> Sequence[str]:
    return ("name",) if key in ("teachers", "groups", "rooms", "locks") else FORMS[key].telling


def _unread_columns(sheet: Sheet) -> Iterator[Notice]:
    for position, title in enumerate(sheet.header.cells):
        if title and position not in sheet.positions.values():
            yield notice("tt_column_skipped", sheet.label, sheet.header.line, column=title)


class Names:
    """Finds a listed name whatever its case, accents or spacing. Any other is left as typed."""

    def __init__(self, names: Iterable[str] = (), *, growing: bool = False) -> None:
        self.listed = dict.fromkeys(names)
        self._folded = {fold(name): name for name in self.listed}
        self.growing = growing

    def __contains__(self, text: str) -> bool:
        return fold(text) in self._folded

    def one(self, text: str) -> str:
        if self.growing and text not in self:
            self.listed[text], self._folded[fold(text)] = None, text
        return text if text in self.listed else self._folded.get(fold(text), text)

    def several(self, text: str, separators: Sequence[str] = SEPARATORS) -> tuple[str, ...]:
        """A listed name is never cut at a comma of its own."""
        if text in self or (not separators and not is_blank(text)):
            return (self.one(text),)
        parts = [part.strip() for part in text.split(separators[0])] if separators else []
        return tuple(dict.fromkeys(name for part in parts for name in self.several(part, separators[1:])))


@dataclass(frozen=True)
class Entry:
    """One row. A cell that cannot be read is reported, and reads as empty."""

    sheet: Sheet
    record: Record
    faults: list[Notice]

    def report(self, fault: Notice) -> None:
        self.faults.append(replace(fault, file=self.sheet.label, line=self.record.line))
        if len(self.faults) >= MOST_FAULTS:
            raise InputError(self.faults)

    def text(self, key: str) -> str:
        text = self.record.get(key)
        return "" if key != "name" and is_blank(text) and not text.isalpha() else text

    def has(self, *keys: str) -> bool:
        """Whether the needed cells are filled in."""
        empty = [self.sheet.header.cells[self.sheet.positions[key]] for key in keys if not self.text(key)]
        if empty:
            self.report(notice("tt_cell_empty", columns=empty))
        return not empty

    def count(self, key: str) -> int | None:
        text = self.text(key)
        number = parse_count(text)
        if number is None and text:
            self.report(notice("tt_not_a_count", value=text))
        return number

    def time(self, key: str) -> str | None:
        text = self.text(key)
        if (minutes := parse_time(text)) is not None:
            return clock(minutes)
        if text:
            self.report(notice("tt_not_a_time", value=text))
        return None

    def blocks(self) -> tuple[int, ...]:
        text = self.text("blocks")
        lengths = [parse_count(part) for part in _BETWEEN_BLOCKS.split(text)] if text else []
        if all(lengths) and len(lengths) <= limits.DAYS:
            return tuple(filter(None, lengths))
        self.report(notice("tt_not_blocks", value=text))
        return ()

    def choice(self, text: str, words: Mapping[str, Word]) -> str | None:
        if is_blank(text):
            return None
        for value, spellings in words.items():
            if fold(text) in map(fold, spellings):
                return value
        self.refuse(text, [spelling for word in words.values() for spelling in word[:2]])
        return None

    def refuse(self, text: str, choices: Collection[str]) -> None:
        self.report(notice("tt_not_a_choice", value=text, choices=list(dict.fromkeys(choices))))
