"""What the routes share: one of each for an application."""

from dataclasses import dataclass

from flask import current_app

from app.gate import Gate
from app.jobs.dispatch import Dispatcher
from app.settings import Settings
from app.storage.database import Database


@dataclass(frozen=True)
class Services:
    settings: Settings
    database: Database
    gate: Gate
    jobs: Dispatcher


def services() -> Services:
    found: Services = current_app.extensions["catedra"]
    return found


def db() -> Database:
    return services().database
