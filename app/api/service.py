"""What the service says about itself."""

from flask import Blueprint, Response, jsonify, request
from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from app.api.openapi import document
from app.services import db

blueprint = Blueprint("api_service", __name__)


@blueprint.get("/healthz")
def health() -> tuple[Response, int]:
    try:
        with db().begin() as session:
            session.execute(select(1))
    except SQLAlchemyError:
        return jsonify(status="database unreachable"), 503
    return jsonify(status="ok"), 200


@blueprint.get("/openapi.json")
def openapi() -> Response:
    return jsonify(document() | {"servers": [{"url": request.script_root or "/"}]})
