"""The routes for scripts. A blueprint's name begins with "api", which is how errors and access know it."""

from app.api import assignment, service, timetable

API_BLUEPRINTS = (assignment.blueprint, timetable.blueprint, service.blueprint)
