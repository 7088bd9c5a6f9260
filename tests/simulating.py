"""Runs shipped plans on simulated stands, with changes."""

from standrig.running.plan import load_plan
from standrig.running.session import Job, Session
from standrig.stand.standfile import load_stand

SHORT = {
    "cavitation": {"openings": [20, 60, 100], "points": 5},
    "kv": {"openings": [50, 100], "points": 5},
    "zeta-ball": {},
    "pipe": {},
    "safety": {"lifts": [30, 60, 90]},
    "check": {},
}


def job_of(name, stand=None, truth=None, valve=None, **settings):
    plan = load_plan(name)
    plan = plan.replace(settings=plan.settings | settings, valve=plan.valve.replace(**valve or {}))
    stand = stand or plan.stand
    return Job(plan, load_stand(stand) if isinstance(stand, str) else stand, truth or {})


def simulate(archive, job, **options):
    session = Session(archive, job, **options)
    session.run()
    return session.view
