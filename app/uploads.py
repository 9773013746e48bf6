"""The files of a request."""

import re

from flask import request
from werkzeug.datastructures import FileStorage

from solver.formats.assignment import Upload
from solver.formats.assignment.kinds import FIELD_NAMES
from solver.formats.text import tidy
from solver.notice import InputError, notice

_CONTROL = re.compile(r"[\x00-\x1f]")


def _name(file: FileStorage, field: str) -> str:
    return tidy(_CONTROL.sub("", re.split(r"[/\\]", file.filename or "")[-1]))[-200:] or field[:200]


def sent_files(skip: frozenset[str] = frozenset()) -> list[Upload]:
    """A field named after a kind says what its file is. Under any other name, the file is recognised."""
    uploads: dict[str, Upload] = {}
    for field, file in request.files.items(multi=True):
        data = b"" if field in skip else file.read()
        # A browser sends an input that was left empty as a file with no name and no bytes.
        if field not in skip and (data or file.filename):
            name = _name(file, field)
            while name in uploads:
                name = f"{field}/{name}"
            uploads[name] = Upload(name, data, FIELD_NAMES.get(field))
    return list(uploads.values())


def sent_file(field: str) -> Upload | None:
    file = request.files.get(field)
    return Upload(_name(file, field), file.read(), FIELD_NAMES.get(field)) if file and file.filename else None


def required_file(field: str) -> Upload:
    upload = sent_file(field)
    if upload is None:
        raise InputError(notice("nothing_sent"))
    return upload
