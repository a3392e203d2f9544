"""The routes under /api. Each parses, asks the desk, and answers in JSON."""

from flask import Blueprint

from namenorm.web.api import copies, names, review, search, transcripts

api = Blueprint("api", __name__, url_prefix="/api")
for part in (copies, names, review, search, transcripts):
    api.register_blueprint(part.routes)
