import subprocess
import sys

import pytest

from solver.formats.timetable import read_problem, read_solution
from solver.timetable import Course, Lesson, Lock, Room, Setting, grids, score, with_locks
from solver.wording import say
from tests.solver.timetable.builders import problem_of

PROBLEM = problem_of(
    Course("A", 2, ("Ana",), ("G", "H")),
    Course("B", 1, ("Ana", "Bia"), ("H",)),
    rooms=[Room("R"), Room("S")],
    rules=[Setting("group_gaps", 5)],
)
FIRST, LAST = Lesson("A", "Ana", "R", 0, 0), Lesson("A", "Ana", "R", 0, 2)
BETWEEN = Lesson("B", "Bia", "S", 0, 1)


@pytest.mark.parametrize(
    ("name", "cost", "hard"),
    [("comp01", 5, 0), ("comp03", 66, 0), ("comp05", 305, 0), ("comp07", 14, 0), ("toy", 30, 5)],
)
def test_the_competitions_solutions_cost_what_its_validator_says(shared_data, name, cost, hard):
    problem = read_problem(name, (shared_data / "itc2007" / f"{name}.ctt").read_bytes())
    scored = score(
        problem, read_solution(problem, name, (shared_data / "itc2007" / f"{name}.sol").read_bytes())
    )
    assert (scored.cost, scored.hard_violations) == (cost, hard)


@pytest.mark.parametrize(
    ("lessons", "rules"),
    [
        ([FIRST, LAST, BETWEEN], set()),
        ([FIRST, BETWEEN], {"lesson_count"}),
        ([FIRST, LAST, Lesson("B", "Ana", "R", 0, 0)], {"teacher_clash", "group_clash", "room_clash"}),
        ([FIRST, Lesson("A", "Bia", "R", 1, 0), BETWEEN], {"one_teacher"}),
        ([FIRST, LAST, Lesson("B", "Bia", None, 0, 1)], {"unknown_lesson", "lesson_count"}),
        ([FIRST, LAST, Lesson("B", "Bia", "S", -1, 1)], {"unknown_lesson", "lesson_count"}),
    ],
)
def test_what_is_always_hard(lessons, rules):
    hard = [violation for violation in score(PROBLEM, lessons).violations if violation.hard]
    assert {violation.rule for violation in hard} == rules
    assert all(say(violation.notice) for violation in hard)


def test_a_gap_is_marked_only_on_the_grid_of_the_group_that_has_it():
    with_gap, without = grids(with_locks(PROBLEM, [FIRST]), [FIRST, LAST, BETWEEN], "group")
    (gap,) = with_gap.rows[1][0].violations
    assert say(gap.notice) == "Group G waits between lessons (Monday, 2)."
    assert (without.rows[1][0].lessons, without.rows[1][0].violations) == ((BETWEEN,), ())
    assert [row[0].locked for row in without.rows] == [True, False, False, False]
    assert without.details(PROBLEM, BETWEEN) == {"teacher": "Bia", "room": "S"}


def test_locks_add_to_those_of_the_problem_or_replace_them():
    locked = with_locks(with_locks(PROBLEM, [FIRST]), [FIRST, BETWEEN])
    assert locked.locks == (Lock("A", (0, 0), "R", "Ana"), Lock("B", (0, 1), "S", "Bia"))
    assert with_locks(locked, [], replace_all=True).locks == ()


def test_scoring_loads_no_solver_and_no_format():
    code = "import sys, solver.timetable; print({'ortools', 'numba', 'solver.formats'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
