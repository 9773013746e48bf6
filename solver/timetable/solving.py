"""The one entry point for making a timetable."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from solver.notice import notice
from solver.timetable.counting import shortages
from solver.timetable.domains import Domains
from solver.timetable.genetic import evolve
from solver.timetable.problem import Problem
from solver.timetable.run import ImpossibleError, OverError, Run
from solver.timetable.solution import Lesson, Method, Progress, Result
from solver.timetable.validation import validate


def solve(
    problem: Problem,
    *,
    time_limit: float = 30,
    method: Method = "cpsat",
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Sequence[Lesson] | None = None,
) -> Result:
    """The best timetable found within `time_limit` seconds, or until `should_stop` returns True.

    Both callbacks run in the calling thread. The result is never worse than a valid `start`.
    """
    if method not in ("cpsat", "genetic"):
        raise ValueError(f"unknown method: {method!r}")
    run = Run(problem, time_limit, seed, on_progress, should_stop)
    validate(problem)
    domains = Domains(problem)
    if reasons := shortages(problem, domains):
        return Result("infeasible", None, 0, reasons=tuple(reasons), seconds=run.seconds)
    if start:
        run.offer(start)
    if method == "genetic":
        return run.result(evolve(run, domains))

    # OR-Tools is slow to import, and reading or scoring a timetable has no need of it.
    from solver.timetable.explain import explain
    from solver.timetable.search import Search

    try:
        with suppress(OverError):
            Search(run, domains, start or ()).solve()
    except ImpossibleError:
        return Result("infeasible", None, 0, reasons=tuple(explain(run)), seconds=run.seconds)
    return run.result([] if run.over() or run.remaining < 1 else [notice("tt_too_large_to_search")])


def warm_up() -> None:
    """Compile the annealer, or load it from Numba's cache, so that no search has to wait for it."""
    from solver.timetable.annealing.chains import compile_kernel

    compile_kernel()
