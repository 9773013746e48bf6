"""Changes to what a department is made from: its files, its matches and its teachers."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from app.plans.adjusting import edited, solved
from app.plans.sources import Sources
from app.plans.state import AssignmentState, Inputs, StoredFile
from app.plans.workspace import Workspace, read
from app.storage.encoding import Blobs, dump_notice
from app.storage.plans import Change
from solver.assignment import Problem, solve
from solver.formats.assignment import Department, Kind
from solver.formats.assignment.schema import (
    DepartmentJson,
    RulesJson,
    TeacherJson,
    problem_json,
    teacher_json,
)
from solver.formats.json_input import validate
from solver.notice import Notice, notice

Edits = Mapping[str, Mapping[str, Any]]
"""Teacher id to fields, as JSON."""


def first_version(
    sources: Sources, inputs: Inputs, rules: RulesJson, time_limit: float | None = None
) -> Change:
    department = read(sources, inputs, rules, read_pairs=True)
    result = solve(department.problem, time_limit=time_limit or department.time_limit)
    blobs, written = Blobs(), problem_json(department.problem)
    state = AssignmentState(
        **_stored(department, department.problem, sources, inputs, blobs),
        **{key: written[key] for key in ("rules", "pins", "bans")},
    )
    return replace(solved(state, result, notice("did_solve")), blobs=blobs)


def read_again(
    workspace: Workspace, action: Notice, sources: Sources | None = None, **changes: Any
) -> Change:
    """With other files or `Inputs`. A pair whose teacher or composition is gone is dropped, with a note."""
    state, sources = workspace.state, sources or workspace.sources
    inputs = state.inputs.model_copy(update=changes)
    department = read(sources, inputs, state.rules)
    pins, bans = state.pins, state.bans
    if any(
        part.kind is Kind.DEPARTMENT and part.upload not in workspace.sources.uploads
        for part in department.parts
    ):
        own = problem_json(read(sources, inputs, state.rules, read_pairs=True).problem)
        pins, bans = pins | own["pins"], bans | own["bans"]
    problem, blobs = _with_edits(department.problem, inputs.teachers), Blobs()

    def exists(composition: str, teacher: str) -> bool:
        return composition in problem.composition and teacher in problem.teacher

    pairs = [
        *pins.items(),
        *((composition, teacher) for composition in bans for teacher in bans[composition]),
    ]
    lost = sorted({composition for composition, teacher in pairs if not exists(composition, teacher)})
    change = edited(
        state,
        action,
        **_stored(department, problem, sources, inputs, blobs),
        assignment={c: t for c, t in state.assignment.items() if exists(c, t)},
        pins={c: t for c, t in pins.items() if exists(c, t)},
        bans={c: kept for c, teachers in bans.items() if (kept := [t for t in teachers if exists(c, t)])},
        notes=[dump_notice(notice("pairs_dropped", compositions=lost))] if lost else [],
    )
    return replace(change, blobs=blobs)


def edit_teachers(workspace: Workspace, edits: Edits, action: Notice) -> Change:
    """Only the fields that differ are remembered, so that a replaced file still decides the rest."""
    before, after = workspace.problem, _with_edits(workspace.problem, edits)
    remembered = dict(workspace.state.inputs.teachers)
    for teacher_id in edits:
        old, new = (teacher_json(problem.teacher[teacher_id]) for problem in (before, after))
        if changed := {field: value for field, value in new.items() if value != old[field]}:
            remembered[teacher_id] = remembered.get(teacher_id, {}) | changed
    blobs, inputs = Blobs(), workspace.state.inputs.model_copy(update={"teachers": remembered})
    return replace(
        edited(workspace.state, action, inputs=inputs, department=_keep(after, blobs)), blobs=blobs
    )


def _with_edits(problem: Problem, edits: Edits) -> Problem:
    teachers = (
        validate(TeacherJson, {**teacher_json(teacher), **edits[teacher.id]}, teacher.name).build()
        if teacher.id in edits
        else teacher
        for teacher in problem.teachers
    )
    return replace(problem, teachers=tuple(teachers))


def _keep(problem: Problem, blobs: Blobs) -> str:
    written = problem_json(problem)
    department = {key: written[key] for key in ("teachers", "compositions")}
    validate(DepartmentJson, department, "")  # What could not be opened again must not be stored.
    return blobs.add_json(department)


def _stored(
    department: Department, problem: Problem, sources: Sources, inputs: Inputs, blobs: Blobs
) -> dict[str, Any]:
    files = [
        StoredFile(name=item.name, digest=blobs.add(item.data), kind=item.kind) for item in sources.uploads
    ]
    return {
        "inputs": inputs.model_copy(update={"files": files, "kinds": dict(sources.kinds)}),
        "department": _keep(problem, blobs),
        "warnings": blobs.add_json([dump_notice(warning) for warning in department.warnings]),
        "slots_used": department.slots and department.slots.as_json(),
    }
