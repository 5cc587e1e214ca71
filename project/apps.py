from importlib import import_module

from django.apps import AppConfig
from django.conf import settings


class ProjectConfig(AppConfig):
    name = "project"

    def ready(self) -> None:
        import_module("project.kinds")
        if settings.REDIS_URL:
            import_module("project.celery")
