"""Gunicorn reads this by itself when it is started in this folder."""

from app.serving import gunicorn_options
from app.settings import Settings

globals().update(gunicorn_options(Settings.from_environment()))
