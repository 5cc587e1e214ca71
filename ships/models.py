"""Ships in the database. A revision is the truth that analyses read; the other rows index the latest one."""

from typing import Any, ClassVar, Self

from django.db import models

from teams.models import Team, User


class StoredMesh(models.Model):
    """A mesh under the hash of its content, so that revisions share it and workers need no common disk."""

    digest = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.digest


class StoredShip(models.Model):
    """A whole ship file, with its meshes already repaired and in the ship's axes."""

    document = models.JSONField()
    hull = models.ForeignKey(StoredMesh, models.PROTECT, related_name="%(class)s_hulls")
    room_digests = models.JSONField(default=dict)  # by compartment name
    room_meshes = models.ManyToManyField(StoredMesh, related_name="%(class)s_rooms")
    repairs = models.JSONField(default=list)
    digest = models.CharField(max_length=64)  # of all the above

    class Meta:
        abstract = True


class LibraryShip(StoredShip):
    key = models.SlugField(unique=True)

    class Meta:
        ordering = ["-key"]

    def __str__(self) -> str:
        return self.key


class Upload(models.Model):
    """A file on its way to becoming a hull or a room. It keeps the meshes made from it alive until then."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    meshes = models.ManyToManyField(StoredMesh, related_name="uploads")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class VesselQuerySet(models.QuerySet["Vessel"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(team__members=user)


class Vessel(models.Model):
    team = models.ForeignKey(Team, models.CASCADE, related_name="vessels")
    name = models.CharField(max_length=120)
    library_key = models.SlugField(blank=True)  # of the library ship that she began as
    revision_number = models.PositiveIntegerField(default=0)
    changed_at = models.DateTimeField(auto_now=True)

    objects: ClassVar[Any] = VesselQuerySet.as_manager()

    class Meta:
        ordering = ["-changed_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def revision(self) -> "Revision":
        return self.revisions.get(number=self.revision_number)


class Revision(StoredShip):
    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    note = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["vessel", "number"], name="one_revision_a_number")]

    def __str__(self) -> str:
        return f"{self.vessel}, revision {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A revision never changes; make the next one.")
        super().save(*args, **kwargs)


class Part(models.Model):
    """One named item of a list in the ship file. It keeps its id from revision to revision."""

    vessel = models.ForeignKey(Vessel, models.CASCADE, related_name="%(class)ss")
    name = models.CharField(max_length=120)
    position = models.PositiveIntegerField()
    definition = models.JSONField()

    class Meta:
        abstract = True
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["vessel", "name"], name="one_%(class)s_a_name")]

    def __str__(self) -> str:
        return self.name


class Bulkhead(Part):
    pass


class Deck(Part):
    pass


class Compartment(Part):
    pass


class LoadingCondition(Part):
    pass


class DamageScenario(Part):
    pass
