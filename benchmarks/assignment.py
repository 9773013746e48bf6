"""From bytes to answer in a warm process, beside the plain model of all pairs; and "why not?"."""

import json
import statistics
import sys
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.baseline import solve_all_pairs
from benchmarks.departments import invent
from benchmarks.measuring import header, in_fresh_process, real_or_sample, row, timed, uploads_in
from benchmarks.optima import OPTIMA
from solver.assignment import solve, why_not
from solver.formats.assignment import read_department
from solver.formats.assignment.outputs import solution_file

BASELINE_SECONDS = 30
# The shapes that strain the search: name, teachers, credits on offer for each, seeds.
INVENTED = (
    ("usual", 25, 10.5, 20),
    ("tight", 25, 13.5, 20),
    ("underloaded", 20, 6.5, 20),
    ("overloaded", 12, 17, 10),
)
INVENTED_SECONDS = 10


def _ours(folder: Path) -> tuple[dict[str, Any], float]:
    uploads = uploads_in(folder)

    def answer() -> bytes:
        department = read_department(uploads)
        return solution_file(department, solve(department.problem), "json")

    answer()
    data, seconds = timed(answer, runs=5)
    return json.loads(data), seconds


def _baseline(folder: Path) -> tuple[tuple[int, ...] | None, float]:
    uploads = uploads_in(folder)
    return timed(lambda: solve_all_pairs(read_department(uploads).problem, BASELINE_SECONDS))


def run(data: Path, only: Collection[str]) -> None:
    header(
        "department",
        "score",
        "status",
        "known optimum",
        "deviation",
        "seconds",
        "peak MB",
        "all pairs, s",
        "ratio",
    )
    for name, optimum in OPTIMA.items():
        if only and Path(name).name not in only:
            continue
        if not (data / name).is_dir():
            print(f"Skipped {name}: {data / name} is absent.", file=sys.stderr)
            continue
        (answer, seconds), megabytes = in_fresh_process(_ours, data / name)
        (plain, plain_seconds), _ = in_fresh_process(_baseline, data / name)
        score, unfinished = tuple(answer["score"].values()), "" if plain else "> "
        agrees = "reached" if score == optimum and plain in (None, score) else "DIFFERS"
        deviation, ratio = (
            answer["statistics"]["credits_deviation"],
            f"{unfinished}{plain_seconds / seconds:.0f}",
        )
        row(
            Path(name).name,
            " ".join(map(str, score)),
            answer["status"],
            agrees,
            deviation,
            f"{seconds:.3f}",
            megabytes,
            f"{unfinished}{plain_seconds:.1f}",
            ratio,
        )

    header(
        "invented departments",
        "teachers",
        "credits each",
        f"proven in {INVENTED_SECONDS} s",
        "median s",
        "slowest s",
    )
    for name, teachers, credits, seeds in INVENTED if not only else ():
        results = [
            solve(invent(teachers, credits, seed), time_limit=INVENTED_SECONDS) for seed in range(seeds)
        ]
        times, proven = [result.seconds for result in results], sum(not result.unproven for result in results)
        row(name, teachers, str(credits), f"{proven} of {seeds}", statistics.median(times), max(times))


def run_explain(data: Path) -> None:
    folder = real_or_sample(data)
    problem = read_department(uploads_in(folder)).problem
    present = solve(problem).assignment
    unmet = [(t, wish) for t, wishes in problem.wishes.items() for wish in wishes if present.get(wish) != t]
    answers = [timed(partial(why_not, problem, present, teacher, wish)) for teacher, wish in unmet]
    proven = sum(not (answer.result and answer.result.unproven) for answer, _ in answers)
    times = [seconds for _, seconds in answers]
    header("department", "unmet wishes", "proven", "median s", "slowest s")
    row(folder.name, len(unmet), proven, statistics.median(times), max(times))
