"""The rules that a problem may switch on. Defining a named subclass of `Rule` registers it."""

from solver.timetable.problem import Problem
from solver.timetable.rules import availability, courses, days, locks, packing, rooms, teachers  # noqa: F401
from solver.timetable.rules.base import RULES, Rule, rule_title

__all__ = ["RULES", "Rule", "rule_title", "rules_of"]


def rules_of(problem: Problem) -> list[Rule]:
    return [RULES[setting.rule](problem, setting) for setting in problem.rules]
