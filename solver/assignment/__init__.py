"""Who teaches what, when times and rooms are given."""

from solver.assignment.explain import Explanation, why_not
from solver.assignment.problem import Assignment, Composition, LastTerm, Meeting, Problem, Rules, Teacher
from solver.assignment.report import Report
from solver.assignment.score import Evaluation, Score, Violation, evaluate
from solver.assignment.solving import Result, solve

__all__ = [
    "Assignment",
    "Composition",
    "Evaluation",
    "Explanation",
    "LastTerm",
    "Meeting",
    "Problem",
    "Report",
    "Result",
    "Rules",
    "Score",
    "Teacher",
    "Violation",
    "evaluate",
    "solve",
    "why_not",
]
