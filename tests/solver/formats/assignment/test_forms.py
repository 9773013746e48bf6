"""Any department, written in any form, reads back equal."""

import csv
import unicodedata
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.departments import invent, seven_tables
from solver.formats.assignment import Kind
from solver.formats.text import fold
from solver.formats.values import PORTUGUESE_DAYS, clock, parse_time_range
from solver.formats.writing import write_zip
from solver.wording import WEEKDAYS
from tests.builders import read
from tests.solver.formats.savers import as_ods, as_text, as_xls, as_xlsx

ENGLISH = {
    "Nome": "Name",
    "Redução": "Reduction",
    "Turno": "Shift",
    "Disciplina": "Course",
    "Dia": "Day",
    "Horário": "Time",
    "Turma": "Group",
    "Docente": "Teacher",
    "Créditos": "Credits",
    "Número de Disciplinas": "Courses",
    "nº estudantes fim de período": "Students",
}
DAYS = [
    PORTUGUESE_DAYS,
    WEEKDAYS,
    ["Seg", "terca", "QUA", "qui.", "Sex"],
    [f"{n}ª feira" for n in range(2, 7)],
]
TIMES = ["{} - {}", "{}–{}", "{}:00 às {}:00"]


def department(seed):
    problem = invent(4, seed=seed)
    people = (replace(t, id=f"00{t.id}", name=f"João Conceição {t.id}") for t in problem.teachers)
    return replace(problem, teachers=tuple(people))


def retyped(kind, rows, draw):
    days, times = draw(st.sampled_from(DAYS)), draw(st.sampled_from(TIMES))
    yes, number = draw(st.sampled_from(["1", "Sim", "x"])), draw(st.sampled_from([str, int, float]))
    wish = draw(
        st.sampled_from([str, str.lower, lambda text: text.replace("_", " "), lambda t: t.replace("_", "-")])
    )
    by_name = draw(st.booleans())
    for row in rows[1:]:
        if kind is Kind.TEACHERS:
            row[2] = row[2] and yes
        elif kind is Kind.WISHES:
            row[:] = [f"joao conceicao {int(row[0])}" if by_name else number(row[0]), *map(wish, row[1:])]
        elif kind is Kind.COUNTS:
            row[0] = number(row[0])
        elif row[0]:
            row[1:3] = (
                days[PORTUGUESE_DAYS.index(row[1])],
                times.format(*map(clock, parse_time_range(row[2]))),
            )
    return rows


def rearranged(rows, draw):
    title = draw(st.sampled_from([str, str.upper, fold, lambda text: ENGLISH.get(text, text)]))
    rows = [[*map(title, rows[0]), "Obs."], *([*row, ""] for row in rows[1:])]
    rows[1][-1] = draw(st.sampled_from(["", "sala 3, bloco B;\nconfirmar", 'dita "A"']))
    order = draw(st.permutations(range(len(rows[0]))))
    rows = [[row[index] for index in order] for row in rows]
    if draw(st.booleans()):
        heading = [["Departamento de Matemática, 2027/1"], [], rows[0]]
        rows = [*heading, *rows[1:3], [], *heading, *rows[3:], ["Total", len(rows)]]
    return rows


def saved_as_text(rows, draw):
    delimiter = draw(st.sampled_from(",;\t"))
    line_end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    quoting = csv.QUOTE_ALL if line_end == "\r" else draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    text = draw(st.sampled_from(["", f"sep={delimiter}{line_end}"])) + as_text(
        rows, delimiter, line_end, quoting
    )
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252", "NFD"]))
    return unicodedata.normalize("NFD", text).encode() if encoding == "NFD" else text.encode(encoding)


def messy_tables(problem, draw):
    return {
        kind.value: rearranged(retyped(kind, rows, draw), draw)
        for kind, rows in seven_tables(problem).items()
    }


@settings(max_examples=120)
@given(st.integers(0, 1000), st.booleans(), st.data())
def test_text_files(seed, zipped, data):
    problem = department(seed)
    files = {
        f"{name}.csv": saved_as_text(rows, data.draw)
        for name, rows in messy_tables(problem, data.draw).items()
    }
    if zipped:
        files = {
            "all.zip": write_zip(
                {f"dados/{name}": data for name, data in files.items()} | {"__MACOSX/._a": b"\0"}
            )
        }
    assert read(files).problem == problem


@settings(max_examples=15)
@given(st.integers(0, 1000), st.sampled_from([as_xlsx, as_xls, as_ods]), st.data())
def test_one_workbook_of_seven_sheets(seed, save, data):
    problem = department(seed)
    assert read({"book": save(messy_tables(problem, data.draw))}).problem == problem
