"""Timetabling problems in, and timetables out."""

from solver.formats.timetable.itc import read_solution, write_solution
from solver.formats.timetable.problem_json import (
    Request,
    problem_from_json,
    problem_to_json,
    request_from_json,
)
from solver.formats.timetable.reading import read_problem, read_request
from solver.formats.timetable.schema import ProblemJson

__all__ = [
    "ProblemJson",
    "Request",
    "problem_from_json",
    "problem_to_json",
    "read_problem",
    "read_request",
    "read_solution",
    "request_from_json",
    "write_solution",
]
