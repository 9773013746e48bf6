"""What a teacher's private link opens. These routes need no login, so they show that teacher alone."""

from functools import partial

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.downloads import download
from app.plans import rounds
from app.plans.rounds import Answer
from app.plans.workspace import Workspace
from app.services import db
from app.storage import participants
from app.storage.plans import NotFoundError
from app.storage.tables import Participant
from app.templating import times
from app.views import forms
from app.views.common import submit
from app.views.handout import calendar_of
from app.views.layouts import Weeks
from solver.assignment import Problem, Teacher
from solver.assignment.problem import WEIGHTS
from solver.formats.json_input import validate
from solver.notice import InputError, notice

blueprint = Blueprint("link", __name__, url_prefix="/t/<token>")

_ANSWER_BYTES = 200_000


@blueprint.url_value_preprocessor
def _limit_size(*_: object) -> None:
    request.max_content_length = _ANSWER_BYTES


def _open(token: str) -> tuple[Participant, Workspace, Teacher]:
    participant, plan = participants.by_token(db(), token)
    workspace = Workspace(db(), plan)
    if participant.teacher_id not in workspace.problem.teacher:
        raise NotFoundError
    return participant, workspace, workspace.problem.teacher[participant.teacher_id]


def _published(workspace: Workspace, teacher: Teacher) -> Workspace | None:
    number = workspace.plan.published
    published = Workspace(db(), workspace.plan, number) if number else None
    return published if published and teacher.id in published.problem.teacher else None


def _typed_answer(problem: Problem) -> Answer:
    wishes: dict[str, int] = {}
    for weight in WEIGHTS:
        if wish := forms.text(f"wish-{weight}"):
            if wish not in problem.composition:
                raise InputError(notice("unknown_composition", value=wish[:100]))
            if wishes.setdefault(wish, weight) != weight:
                raise InputError(notice("wish_repeated", composition=wish))
    return validate(
        Answer, {"preferences": wishes, "shift": forms.text("shift"), "unavailable": forms.spans()}, ""
    )


@blueprint.route("", methods=["GET", "POST"])
def show(token: str) -> ResponseReturnValue:
    participant, workspace, teacher = _open(token)
    problem, published = workspace.problem, _published(workspace, teacher)
    answer = rounds.answer_of(participant) or Answer(
        preferences=dict(problem.wishes[teacher.id]), shift=teacher.shift
    )

    def act() -> ResponseReturnValue:
        if not participants.record_answer(db(), participant, _typed_answer(problem).as_json()):
            raise InputError(notice("round_closed"))
        return redirect(url_for(".show", token=token), 303)

    result = None
    if published:
        report, own = published.report, published.problem.teacher[teacher.id]
        wishes = [(wish, rounds.discreet(wish.reason)) for wish in report.wishes(own)]
        result = {"week": Weeks(report).of(own), "credits": report.load(own), "wishes": wishes}
    return submit(
        act,
        partial(
            render_template,
            "link/show.html",
            plan=workspace.plan,
            problem=problem,
            teacher=teacher,
            participant=participant,
            answer=answer,
            offering=[(key, times(item.meetings)) for key, item in sorted(problem.composition.items())],
            standing=rounds.standing_of_offering(problem, teacher),
            clashes=rounds.clashes_in(problem, teacher, answer),
            result=result,
        ),
    )


@blueprint.post("/clashes")
def clashes(token: str) -> str:
    """The warnings for a form that is still being filled in."""
    _, workspace, teacher = _open(token)
    try:
        found = rounds.clashes_in(workspace.problem, teacher, _typed_answer(workspace.problem))
    except InputError as error:
        found = list(error.notices)
    return render_template("link/clashes.html", clashes=found)


@blueprint.get("/calendar.ics")
def calendar(token: str) -> Response:
    _, workspace, teacher = _open(token)
    published = _published(workspace, teacher)
    if published is None or workspace.plan.term is None:
        raise NotFoundError
    return download(calendar_of(published, teacher), teacher.name, "ics")
