import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import path, re_path

from project.oversize import refuse_oversize

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "project.settings")


def _application() -> ProtocolTypeRouter:
    pages = get_asgi_application()
    # These import models, so they wait until Django is set up.
    from analysis.runs.consumers import NoSuchSocket, RunConsumer
    from analysis.runs.dispatch import lifespan
    from classroom.consumers import AssignmentConsumer
    from frontend.consumers import ShipConsumer
    from teams.sockets import signed_in

    routes = [
        path("ws/runs/<int:id>/", RunConsumer.as_asgi()),
        path("ws/ships/<int:id>/", ShipConsumer.as_asgi()),
        path("ws/assignments/<int:id>/", AssignmentConsumer.as_asgi()),
        re_path("", NoSuchSocket.as_asgi()),
    ]
    return ProtocolTypeRouter(
        {"http": refuse_oversize(pages), "websocket": signed_in(URLRouter(routes)), "lifespan": lifespan}
    )


application = _application()
