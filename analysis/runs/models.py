from typing import Any, ClassVar, Self

from django.db import models

from analysis.registry import KINDS
from ships.models import Revision, Upload
from teams.models import Team, User


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.QUEUED, Status.RUNNING)


class RunQuerySet(models.QuerySet["Run"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(team__members=user)

    def with_ship(self) -> Self:
        return self.select_related("revision__vessel", "owner").defer("revision__document")


class Run(models.Model):
    """One analysis of one revision, or of an uploaded hull, with all that is needed to repeat it."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="runs")
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="runs")
    upload = models.ForeignKey(Upload, models.CASCADE, null=True, related_name="runs")
    owner = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    kind = models.CharField(max_length=60)
    parameters = models.JSONField()
    seed = models.BigIntegerField(null=True)
    version = models.CharField(max_length=40)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempt = models.PositiveIntegerField(default=0)  # a worker may write only while this is still its own
    progress = models.FloatField(default=0.0)
    last_seq = models.PositiveIntegerField(default=0)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    heard_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects: ClassVar[Any] = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.title} {self.pk}"

    @property
    def title(self) -> str:
        return KINDS[self.kind].title if self.kind in KINDS else self.kind

    @property
    def stale(self) -> bool:
        """Whether the ship has changed since."""
        return self.revision is not None and self.revision.number != self.revision.vessel.revision_number

    @property
    def seconds(self) -> float | None:
        return (self.finished_at - self.started_at).total_seconds() if self.finished_at and self.started_at else None


class Event(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="events")
    seq = models.PositiveIntegerField()
    payload = models.JSONField()

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["run", "seq"], name="one_event_a_number")]

    def __str__(self) -> str:
        return f"event {self.seq} of run {self.run_id}"

    @property
    def message(self) -> dict[str, Any]:
        return {**self.payload, "seq": self.seq}
