"""Timetabling figures as a Markdown table, with the genetic method beside the default one.

python -m benchmarks.timetable [--data DIR] [--seconds 120] [--only NAME...]
"""

import argparse
import multiprocessing
import random
import resource
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from solver.formats.timetable import read_problem
from solver.timetable import PRESETS, Course, Group, Problem, Result, Room, Teacher, solve
from solver.timetable.problem import CourseKind
from solver.timetable.solution import Method

ROOT = Path(__file__).resolve().parent.parent
SCHOOL_SECONDS = 30
COLUMNS = (
    "problem",
    "cost",
    "bound",
    "status",
    "seconds",
    "first feasible",
    "peak MB",
    "genetic cost",
    "genetic seconds",
)


class Measure(NamedTuple):
    result: Result
    megabytes: int


def invented_school(seed: int = 0, groups: int = 12) -> Problem:
    """For each group, five courses in one shift, about two teachers and one room."""
    draw, preset = random.Random(seed), PRESETS["school"]
    week = preset.week
    teachers = []
    for number in range(2 * groups + 1):
        away = draw.sample([(day, shift) for day in range(len(week.days)) for shift in week.shifts], 2)
        closed = frozenset(slot for slot in week.slots if (slot[0], week.periods[slot[1]].shift) in away)
        teachers.append(Teacher(f"T{number}", closed, max_lessons=14, max_daily_lessons=6, max_days=4))
    rooms = [Room(f"R{number}", draw.choice([40, 50, 60])) for number in range(groups - groups // 4)]
    rooms += [Room(f"L{number}", 50, "laboratory") for number in range(groups // 4)]
    classes = [Group(f"G{number}", shift=week.shifts[number % 2]) for number in range(groups)]
    kinds: list[CourseKind] = ["theory", "theory", "theory", "practical"]
    courses = []
    for group in classes:
        students = draw.randint(25, 50)
        for number, blocks in enumerate([(2, 2), (2, 2), (2, 2), (2, 1), (2,)]):
            names = tuple(teacher.name for teacher in draw.sample(teachers, draw.randint(1, 3)))
            likings = tuple((name, draw.randint(3, 5)) for name in names[1:])
            name, kind = f"{group.name}-{number}", draw.choice(kinds)
            courses.append(
                Course(name, sum(blocks), names, (group.name,), students, 0, blocks, kind, likings=likings)
            )
    return Problem(week, tuple(courses), tuple(teachers), tuple(classes), tuple(rooms), preset.rules)


def _solve(path: Path | None, method: Method, seconds: float) -> Measure:
    problem = read_problem(path.name, path.read_bytes()) if path else invented_school()
    result = solve(problem, time_limit=seconds if path else min(seconds, SCHOOL_SECONDS), method=method)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measure(result, peak // (2**20 if sys.platform == "darwin" else 2**10))


def measure(path: Path | None, method: Method, seconds: float) -> Measure:
    """In a fresh process, so that the time includes loading OR-Tools and the peak is this run's own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_solve, path, method, seconds).result()


def problems(data: Path) -> dict[str, Path | None]:
    competition = sorted((data / "itc2007").glob("comp*.ctt")) or [data / "itc2007" / "comp01.ctt"]
    return {
        "geleia": data / "geleia" / "example.csv",
        "uespi": data / "uespi" / "computing.txt",
        "unicaribe": ROOT / "sample_data" / "timetable" / "unicaribe.json",
        "school": None,
    } | {path.stem: path for path in competition}


def _row(*cells: object) -> None:
    shown = (
        "–" if cell is None else f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells
    )
    print("|", " | ".join(shown), "|", flush=True)


def _mean(costs: list[int | None]) -> float | None:
    known = [cost for cost in costs if cost is not None]
    return statistics.fmean(known) if len(known) == len(costs) else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data")
    parser.add_argument("--seconds", type=float, default=120, help="the time limit of each run")
    parser.add_argument("--only", nargs="+", metavar="NAME", default=[])
    options = parser.parse_args()
    known = problems(options.data)
    if unknown := set(options.only) - set(known):
        parser.error(f"no problem is called {', '.join(sorted(unknown))}; choose from {', '.join(known)}")

    _row(*COLUMNS)
    _row(*("---" for _ in COLUMNS))
    competition = []
    for name in options.only or known:
        if (path := known[name]) and not path.is_file():
            print(f"Skipped {name}: {path} is absent.", file=sys.stderr)
            continue
        result, megabytes = measure(path, "cpsat", options.seconds)
        genetic = measure(path, "genetic", options.seconds).result
        ours = (result.cost, result.bound, result.status, result.seconds, result.first_feasible_seconds)
        _row(name, *ours, megabytes, "none valid" if genetic.cost is None else genetic.cost, genetic.seconds)
        if name.startswith("comp"):
            competition.append((result.cost, genetic.cost))
    if competition:
        default, baseline = (_mean(list(costs)) for costs in zip(*competition, strict=True))
        _row(f"mean of {len(competition)} ITC-2007", default, *[""] * 5, baseline, "")


if __name__ == "__main__":
    main()
