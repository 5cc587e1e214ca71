import os
from typing import Any

from celery import Celery, signals
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "project.settings")

app = Celery("metacentre")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.update(
    task_queues=[Queue(lane, routing_key=lane) for lane in ("quick", "search")], task_default_queue="search"
)
app.autodiscover_tasks()
app.set_default()


@signals.setup_logging.connect
def _keep_our_logging(**details: Any) -> None:
    """With a receiver here, Celery leaves the logging settings alone."""
