"""A whole plan as one file: a ZIP of `plan.json` and the blobs, each named by its digest."""

import json
import time
from typing import Annotated, Any, Literal

from pydantic import Field
from sqlalchemy import select

from app.plans.rounds import Answer
from app.plans.state import AssignmentState, Stored, StoredNotice, TimetableState
from app.plans.terms import read_term
from app.plans.workspace import with_settings
from app.storage import participants, plans
from app.storage.database import Database
from app.storage.encoding import Blobs, load_notice
from app.storage.tables import Blob, Participant, Plan, Version
from solver.assignment import evaluate
from solver.formats.assignment.schema import DepartmentJson, TeacherJson
from solver.formats.assignment.sigaa import slot_table
from solver.formats.json_input import load_json
from solver.formats.tables import archive_members
from solver.formats.timetable import problem_from_json
from solver.formats.writing import write_zip
from solver.notice import InputError, LimitError, notice
from solver.timetable.scorer import belongs
from solver.wording import say
from solver.wording.assignment import LEVELS

FORMAT = 1
_MANIFEST = "plan.json"
Number = Annotated[int, Field(ge=1, lt=2**31)]
Moment = Annotated[float, Field(ge=0, lt=2**33)]


class _Version(Stored):
    number: Number
    parent: Number | None
    action: StoredNotice
    state: dict[str, Any]
    created: Moment


class _Participant(Stored):
    teacher_id: str
    answer: Answer | None
    answered: Moment | None
    decisions: dict[str, bool]


class _Manifest(Stored):
    format: int
    kind: Literal["assignment", "timetable"]
    name: str
    head: Number
    published: Number | None
    round: Literal["open", "closed"] | None
    term: dict[str, str] | None
    versions: list[_Version]
    participants: list[_Participant]


def _fields(row: object, model: type[Stored]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in model.model_fields if hasattr(row, name)}


def _contents(database: Database, plan_id: str) -> tuple[_Manifest, Blobs]:
    """Links are left out: a copy of a plan must not open with the original's keys."""
    plan = plans.get(database, plan_id)
    with database.begin() as session:
        versions = session.scalars(select(Version).where(Version.plan_id == plan_id).order_by(Version.number))
        manifest = _Manifest(
            **_fields(plan, _Manifest),
            format=FORMAT,
            versions=[_Version(**_fields(row, _Version)) for row in versions],
            participants=[
                _Participant(**_fields(row, _Participant))
                for row in participants.of_plan(session, plan_id).values()
            ],
        )
        return manifest, Blobs(
            (row.digest, row.data) for row in session.scalars(select(Blob).where(Blob.plan_id == plan_id))
        )


def _store(database: Database, manifest: _Manifest, blobs: Blobs) -> Plan:
    columns = manifest.model_dump(exclude={"format", "versions", "participants"})
    plan = Plan(
        **columns | {"name": plans.clean_name(manifest.name)},
        id=plans.new_id(),
        revision=1,
        updated=time.time(),
    )
    with database.begin() as session:
        session.add(plan)
        session.flush()
        session.add_all(Version(plan_id=plan.id, **version.as_json()) for version in manifest.versions)
        session.add_all(Blob(plan_id=plan.id, digest=digest, data=data) for digest, data in blobs.items())
        session.add_all(
            Participant(plan_id=plan.id, token=participants.new_token(), **participant.as_json())
            for participant in manifest.participants
        )
    return plan


def duplicate(database: Database, plan_id: str, name: str) -> Plan:
    manifest, blobs = _contents(database, plan_id)
    return _store(database, manifest.model_copy(update={"name": name}), blobs)


def export_plan(database: Database, plan_id: str) -> bytes:
    manifest, blobs = _contents(database, plan_id)
    return write_zip(
        {_MANIFEST: manifest.model_dump_json().encode()} | {f"blobs/{key}": blobs[key] for key in blobs}
    )


def import_plan(database: Database, name: str, data: bytes) -> Plan:
    """Every version is opened before anything is stored."""
    members = archive_members(name, data) if data.startswith(b"PK") else {}
    if _MANIFEST not in members:
        raise InputError(notice("not_a_plan", name))
    blobs = Blobs()
    for path, content in members.items():
        if path != _MANIFEST:
            blobs.add(content)
    written = load_json(name, members[_MANIFEST])
    if isinstance(written, dict) and isinstance(written.get("format"), int) and written["format"] > FORMAT:
        raise InputError(notice("plan_too_new", name))
    try:
        manifest = _Manifest.model_validate(written)
        _Checker(blobs).check(manifest)
    except LimitError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(notice("plan_damaged", name)) from None
    return _store(database, manifest, blobs)


class _Checker:
    """Does to each version what its pages will, so that a fault shows now and not later."""

    def __init__(self, blobs: Blobs) -> None:
        self._blobs = blobs
        self._checked: set[str] = set()
        self._last_problem: tuple[str, Any] = ("", None)

    def check(self, manifest: _Manifest) -> None:
        numbers = {version.number for version in manifest.versions}
        mentioned = {manifest.head, manifest.published, *(version.parent for version in manifest.versions)}
        teachers = {participant.teacher_id for participant in manifest.participants}
        _require(len(numbers) == len(manifest.versions) and mentioned - {None} <= numbers)
        _require(len(teachers) == len(manifest.participants))
        if manifest.term is not None:
            read_term(manifest.term)
        for version in manifest.versions:
            check_state = self._assignment if manifest.kind == "assignment" else self._timetable
            for stored in (version.action, *check_state(version.state)):
                say(load_notice(stored))

    def _is_new(self, digest: str) -> bool:
        is_new = digest not in self._checked
        self._checked.add(digest)
        return is_new

    def _assignment(self, written: dict[str, Any]) -> list[StoredNotice]:
        state = AssignmentState.model_validate(written)
        _require(all(file.digest in self._blobs for file in state.inputs.files))
        _require(state.unproven is None or state.unproven[0] in LEVELS)
        if self._last_problem[0] != state.department:
            self._last_problem = (
                state.department,
                DepartmentJson.model_validate_json(self._blobs[state.department]).build(),
            )
        problem = with_settings(self._last_problem[1], state)
        evaluate(problem, state.assignment)
        problem.held(state.pins)
        _require(
            all(
                c in problem.composition and problem.teacher.keys() >= set(ids)
                for c, ids in state.bans.items()
            )
        )
        for slots in filter(None, (state.slots_used, state.inputs.slots)):
            slot_table(slots)
        for edits in state.inputs.teachers.values():
            TeacherJson(id="-", name="-", **edits)
        return state.notes + (json.loads(self._blobs[state.warnings]) if self._is_new(state.warnings) else [])

    def _timetable(self, written: dict[str, Any]) -> list[StoredNotice]:
        state = TimetableState.model_validate(written)
        _require(state.file.digest in self._blobs)
        if self._last_problem[0] != state.problem:
            self._last_problem = (state.problem, problem_from_json(json.loads(self._blobs[state.problem])))
        _require(
            not state.result or all(belongs(self._last_problem[1], lesson) for lesson in state.result.lessons)
        )
        return state.warnings + (state.result.reasons if state.result else [])


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("inconsistent plan")
