"""Every refusal, as JSON for scripts and as a page for people."""

from collections.abc import Sequence

from flask import Flask, Response, jsonify, make_response, render_template, request
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from app.gate import BusyError
from app.i18n import is_api, translator
from app.storage.plans import ConflictError, NotFoundError
from solver import limits
from solver.notice import InputError, LimitError, Notice, notice
from solver.wording import notice_json

_MALFORMED = {"json_syntax", "nothing_sent", "field_unknown"}
_RETRY_SECONDS = 5


def refusal(status: int, notices: Notice | Sequence[Notice], retry_after: int | None = None) -> Response:
    listed = [notices] if isinstance(notices, Notice) else notices
    wants_page = not is_api() and (request.blueprint or "text/html" in request.headers.get("Accept", ""))
    if wants_page:
        response = make_response(render_template("error.html", errors=listed), status)
    else:
        response = make_response(jsonify(errors=[notice_json(item, translator()) for item in listed]), status)
    if retry_after:
        response.headers["Retry-After"] = str(retry_after)
    return response


def status_of(error: InputError) -> int:
    if isinstance(error, LimitError):
        return 413
    return 400 if all(item.code in _MALFORMED for item in error.notices) else 422


def _http_error(error: HTTPException) -> Response:
    status = error.code or 500
    known = {
        404: notice("not_found"),
        405: notice("method_not_allowed"),
        413: notice("upload_too_large", megabytes=limits.UPLOAD_BYTES // limits.MEGABYTE),
        500: notice("internal_error"),
    }
    fact = (
        notice("form_expired") if isinstance(error, CSRFError) else known.get(status, notice("bad_request"))
    )
    response = refusal(status, fact)
    response.headers.extend((name, value) for name, value in error.get_headers() if name == "Allow")
    return response


def install(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(InputError, lambda error: refusal(status_of(error), error.notices))
    app.register_error_handler(NotFoundError, lambda _: refusal(404, notice("not_found")))
    app.register_error_handler(ConflictError, lambda _: refusal(409, notice("changed_elsewhere")))
    app.register_error_handler(BusyError, lambda _: refusal(429, notice("busy"), _RETRY_SECONDS))
