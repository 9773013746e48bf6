"""Signing in and out, where there is a password."""

import re

from flask import Blueprint, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from app.access import sign_in
from app.access.throttle import Throttle
from app.services import db, services
from solver.notice import notice

blueprint = Blueprint("login", __name__)

# Browsers take "//host" and "/\\host" for another site.
_OWN_PATH = re.compile(r"/(?![/\\])[\x21-\x7e]*")
_FORM_BYTES = 10_000


@blueprint.url_value_preprocessor
def _limit_size(*_: object) -> None:
    request.max_content_length = _FORM_BYTES


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    if services().settings.password is None:
        return redirect(url_for("home.index"))
    if request.method != "POST":
        return render_template("login/form.html")
    throttle = Throttle(db(), f"form {request.remote_addr}")
    if wait := throttle.seconds_to_wait():
        errors = [notice("too_many_attempts", seconds=wait)]
        return render_template("login/form.html", errors=errors), 429, {"Retry-After": str(wait)}
    if not sign_in(request.form.get("password", "")):
        throttle.count_attempt()
        return render_template("login/form.html", errors=[notice("wrong_password")]), 401
    throttle.forgive()
    wanted = request.args.get("next", "")
    return redirect(
        request.script_root + wanted if _OWN_PATH.fullmatch(wanted) else url_for("home.index"), 303
    )


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    session.clear()
    return redirect(url_for(".login"), 303)
