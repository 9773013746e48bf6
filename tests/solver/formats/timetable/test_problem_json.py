import json
import random

import pytest

from solver.formats.timetable import (
    ProblemJson,
    problem_from_json,
    problem_to_json,
    read_problem,
    read_request,
)
from solver.notice import InputError
from solver.timetable import PRESETS, RULES, Setting
from solver.wording import say_where
from tests.solver.timetable.builders import random_problem, random_setting

COURSES = [{"name": "Art", "lessons": 2.0, "teachers": ["Ana"], "groups": ["1A"]}]


@pytest.mark.parametrize("seed", range(30))
def test_every_problem_reads_back_equal(seed):
    draw = random.Random(seed)
    rules = [random_setting(draw, rule, draw.choice([None, 0, 5])) for rule in draw.sample(sorted(RULES), 9)]
    problem = random_problem(draw, rules)
    assert read_problem("file", json.dumps(problem_to_json(problem)).encode()) == problem


def test_courses_alone_make_a_problem_and_options_come_with_it():
    request = read_request("file", json.dumps({"courses": COURSES, "time_limit": 5, "seed": 0}).encode())
    problem = request.problem
    assert (problem.week, problem.rules) == (PRESETS["school"].week, PRESETS["school"].rules)
    assert (list(problem.teacher), list(problem.group)) == (["Ana"], ["1A"])
    assert (request.time_limit, request.method, request.seed) == (5, None, 0)


def test_rules_change_the_presets():
    rules = {
        "blocks": 9,
        "group_gaps": "hard",
        "odd_even_shifts": "off",
        "teacher_days": {"weight": 2, "maximum": 3},
    }
    problem = problem_from_json({"preset": "unicaribe", "courses": COURSES, "rules": rules})
    assert [problem.setting(rule) for rule in rules] == [
        Setting("blocks", 9, maximum=2),
        Setting("group_gaps"),
        None,
        Setting("teacher_days", 2, maximum=3),
    ]


def test_stated_hours_make_every_other_period_unavailable():
    problem = problem_from_json({"courses": COURSES, "teachers": [{"name": "Ana", "available": [[0, 1]]}]})
    assert set(problem.week.slots) - problem.teacher["Ana"].unavailable == {(0, 1)}


def test_every_fault_is_told_with_its_line():
    text = """{"teachers": [{"name": "Ana Lima", "unavailable": [[9, 0]]}],
      "courses": [
        {"name": "Art", "lessons": 3, "teachers": ["Ana Lim"], "blocks": [2, 2]}],
      "locks": [{"course": "Art", "day": 1, "teacher": "Ana Lima"}],
      "rules": {"group_gap": "off"}}"""
    with pytest.raises(InputError) as raised:
        read_problem("f", text.encode())
    assert sorted(map(say_where, raised.value.notices)) == [
        "f, line 1: Ana Lima names day 9, period 0, which is outside the week. Both count from 0.",
        "f, line 3: The blocks of Art must add up to its lessons a week, 3.",
        "f, line 3: There is no teacher called “Ana Lim”. Did you mean Ana Lima?",
        "f, line 4: A lock on Art needs both a day and a period, or neither.",
        "f, line 5: There is no rule called “group_gap”. Did you mean group_gaps?",
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"colour": 1}, "colour is not a known key"),
        ({"rules": {"group_gaps": "soft"}}, "“soft” must be “hard”, “off” or a whole number"),
        ({"rules": {"group_gaps": {"weight": 1, "maximum": 2}}}, "takes no maximum"),
        ({"preset": "gelea"}, "Did you mean geleia"),
        ({"week": {"days": ["Monday"], "periods": [{"start": "9:00", "end": "8:00"}]}}, "must end after"),
        ({"week": {"days": [], "periods": []}}, "at least one day"),
        ({"courses": COURSES * 2}, "“Art” is listed twice"),
        ({"courses": []}, "no courses"),
    ],
)
def test_a_mistake_says_what_is_wrong(change, words):
    with pytest.raises(InputError, match=words):
        problem_from_json({"courses": COURSES} | change)


def test_the_schema_forbids_unknown_keys():
    assert ProblemJson.model_json_schema()["additionalProperties"] is False
