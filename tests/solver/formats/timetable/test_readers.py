"""The three text formats, and what any reader does with rubbish."""

from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.formats.timetable import (
    problem_from_json,
    problem_to_json,
    read_problem,
    read_solution,
    write_solution,
)
from solver.notice import InputError, LimitError
from solver.timetable import Lesson
from solver.wording import say_where

SAMPLES = Path(__file__).parents[4] / "sample_data" / "timetable"
GELEIA = "Professor;Disciplina;Horarios Semanais;Disponibilidade\n"
CTT = """Name: Tiny
Courses: 2
Rooms: 1
Days: 2
Periods_per_day: 3
Curricula: 1
Constraints: 1

COURSES:
art ana 2 2 30
law bia 1 1 10

ROOMS:
hall 25

CURRICULA:
year1 2 art law

UNAVAILABILITY_CONSTRAINTS:
law 1 2

END.
"""
UESPI = "2 1\n0 3\n1" + " 0" * 29 + "\n5 2\n4\n3 1\n"
FILES = [
    CTT.encode(),
    UESPI.encode(),
    *((SAMPLES / name).read_bytes() for name in ("geleia.csv", "unicaribe.json")),
]


def faults(text):
    with pytest.raises(InputError) as raised:
        read_problem("file", text.encode())
    assert all(map(say_where, raised.value.notices))
    return [(fault.line, fault.code) for fault in raised.value.notices]


def test_geleias_mask_is_read_from_its_least_significant_bit():
    problem = read_problem("file", (GELEIA + "Ana;Arte;2;723\n").encode())
    free = [int(slot not in problem.teacher["Ana"].unavailable) for slot in problem.week.slots]
    assert free == [1, 1, 0, 0, 1, 0, 1, 1, 0, 1]
    assert list(problem.room) == [f"Sala {number}" for number in range(1, 6)]


def test_geleia_reads_the_same_as_a_spreadsheet_saves_it():
    saved = "2026\r\n\r\nDISCIPLINA,Disponibilidade,Professor,Horários semanais\r\nArte,1.023,João,2.0\r\n"
    clean = GELEIA + "João;Arte;2;1023\n"
    assert read_problem("a", saved.encode("cp1252")) == read_problem("b", clean.encode())


def test_a_course_with_two_teachers_in_geleia_is_two_sections():
    problem = read_problem("file", (GELEIA + "Ana;Arte;2;1023\nBia;Arte;2;1023\n").encode())
    assert list(problem.course) == ["Arte (Ana)", "Arte (Bia)"]


def test_every_fault_of_a_geleia_file_is_told_at_once():
    text = GELEIA + "Ana;A;2;7\nANA;B;2;8\nBia;C;two;1024\n;D;1;1\nCaio;E;0;1\n"
    assert faults(text) == [
        (3, "tt_two_masks"),
        (4, "tt_not_a_count"),
        (4, "tt_bad_mask"),
        (5, "tt_cell_empty"),
        (6, "tt_no_lessons"),
    ]


def test_the_uespi_matrix():
    problem = read_problem("file", UESPI.encode())
    assert [(each.lessons, each.groups, each.likings) for each in problem.courses] == [
        (3, ("0",), (("0", 5),)),
        (1, ("3",), (("0", 2),)),
    ]
    assert (problem.teacher["0"].unavailable, problem.teacher["0"].max_lessons) == ({(0, 0)}, 4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (UESPI.replace("5 2", "6 x"), [(4, "tt_uespi_number")] * 2),
        (UESPI[:-3], [(6, "tt_uespi_short")]),
        (UESPI + "9", [(7, "tt_uespi_long")]),
        (CTT.replace("Rooms: 1", "Rooms: 2"), [(3, "tt_itc_count")]),
        (CTT.replace("Days: 2", "Days: two"), [(4, "tt_itc_header")]),
        (
            CTT.replace("art law", "art lav").replace("law 1 2", "law 2 0"),
            [(17, "tt_unknown_course"), (20, "tt_outside_week")],
        ),
        (CTT.replace("hall 25", "hall"), [(14, "tt_itc_row")]),
        ("Professor;Disciplina;Horarios Semanais\nAna;A;2\n", [(1, "tt_columns_missing")]),
        ("Dear colleague,\nhere is the timetable.", [(None, "tt_unknown_format")]),
    ],
)
def test_a_mistake_is_told_with_its_line(text, expected):
    assert faults(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        CTT.replace("Days: 2", "Days: 1000000"),
        CTT.replace("art ana 2", "art ana 999999999"),
        "99999999 99999999",
        GELEIA + "Ana;A;1000000;1023\n",
        '{"courses": [{"name": "A", "lessons": 1000000000000, "teachers": ["T"]}]}',
    ],
)
def test_a_few_bytes_cannot_ask_for_a_huge_model(text):
    with pytest.raises(LimitError):
        read_problem("file", text.encode())


def test_a_solution_reads_back_and_its_faults_have_lines():
    problem = read_problem("file", CTT.encode())
    lessons = (Lesson("art", "ana", "hall", 0, 1), Lesson("law", "bia", "hall", 1, 0))
    assert write_solution(problem, lessons) == b"art hall 0 1\nlaw hall 1 0\n"
    assert read_solution(problem, "file", write_solution(problem, lessons)) == lessons
    with pytest.raises(InputError) as raised:
        read_solution(problem, "file", b"art hall 0\nart shed 0 0\nlaw hall 0 3\n")
    assert [fault.line for fault in raised.value.notices] == [1, 2, 3]


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(FILES))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        patch = draw(
            st.binary(max_size=3) | st.sampled_from([b"0", b"-1", b"99", b"\n", b" ", b";", b"null"])
        )
        data = data[:at] + patch + data[at + draw(st.integers(0, 6)) :]
    return data


@given(st.binary() | damaged_files())
def test_any_bytes_give_a_problem_that_can_be_stored_or_a_message(data):
    try:
        problem = read_problem("file", data)
    except InputError as error:
        message = str(error)
    else:
        message = problem_from_json(problem_to_json(problem)) == problem
    assert message


@given(st.binary() | st.lists(st.sampled_from([b"art ", b"hall ", b"0 ", b"9 ", b"\n"])).map(b"".join))
def test_any_bytes_give_a_solution_or_a_message(data):
    problem = read_problem("file", CTT.encode())
    with suppress(InputError):
        assert all(lesson.slot in problem.week.slots for lesson in read_solution(problem, "file", data))
