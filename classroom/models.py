"""Courses and their exercises. An assignment holds its own copy of the ship, so nothing done to hers can alter it."""

from typing import Any, ClassVar, Self

from django.core.exceptions import PermissionDenied
from django.db import models
from django.db.models import Q
from django.utils import timezone

from ships.models import StoredShip
from teams.models import User


class CourseQuerySet(models.QuerySet["Course"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(Q(instructor=user) | Q(pk__in=user.enrolments.values("course")))


class Course(models.Model):
    name = models.CharField(max_length=120)
    instructor = models.ForeignKey(User, models.PROTECT, related_name="courses_taught")
    code = models.CharField(max_length=12, unique=True)
    joinable = models.BooleanField(default=True)

    objects: ClassVar[Any] = CourseQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def is_taught_by(self, user: User) -> bool:
        return self.instructor_id == user.pk

    def require_instructor(self, user: User) -> None:
        if not self.is_taught_by(user):
            raise PermissionDenied(f"This needs the instructor of {self.name}.")


class Enrolment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="enrolments")
    student = models.ForeignKey(User, models.CASCADE, related_name="enrolments")
    made_account = models.BooleanField(default=False)  # by this course's roster

    class Meta:
        ordering = ["student__username"]
        constraints = [models.UniqueConstraint(fields=["course", "student"], name="one_place_in_a_course")]

    def __str__(self) -> str:
        return f"{self.student} in {self.course}"

    @property
    def awaits_password(self) -> bool:
        """Whether the instructor may be given its password link: only while the account is nobody's yet."""
        student = self.student
        used = student.has_usable_password() or student.last_login is not None
        return self.made_account and not (used or student.teaches or student.curates or student.memberships.exists())


class AssignmentQuerySet(models.QuerySet["Assignment"]):
    def visible_to(self, user: User) -> Self:
        attended = Q(course__in=user.enrolments.values("course"), published_at__isnull=False)
        return self.filter(Q(course__instructor=user) | attended).select_related("course")


class Assignment(StoredShip):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=120)
    brief = models.TextField(blank=True)
    origin = models.CharField(max_length=200)  # the ship and revision that were frozen, in words
    condition = models.CharField(max_length=120)
    scenario = models.CharField(max_length=120)
    limits = models.JSONField()
    operations = models.JSONField()
    rubric = models.JSONField()
    due_at = models.DateTimeField(null=True)
    attempts_allowed = models.PositiveIntegerField()
    varied = models.BooleanField(default=False)  # each student has a damage of their own
    seed = models.PositiveIntegerField(default=0)
    draws = models.PositiveIntegerField(default=0)  # seeded damages tried so far
    published_at = models.DateTimeField(null=True)
    released_at = models.DateTimeField(null=True)

    objects: ClassVar[Any] = AssignmentQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    @property
    def status(self) -> str:
        if self.published_at is None:
            return "draft"
        if self.released_at:
            return "released"
        return "closed" if self.due_at and timezone.now() > self.due_at else "open"


class Case(models.Model):
    """A damage that has been shown to be solvable, with the optimiser's plan. Number 0 is the assignment's own."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="cases")
    number = models.PositiveIntegerField()
    damage = models.JSONField()
    solution = models.JSONField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["assignment", "number"], name="one_case_a_number")]

    def __str__(self) -> str:
        return f"case {self.number} of {self.assignment}"


class Work(models.Model):
    """One student on one assignment: their damage, and the steps that they have on the screen."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="works")
    student = models.ForeignKey(User, models.CASCADE, related_name="+")
    case = models.ForeignKey(Case, models.CASCADE, related_name="works")
    steps = models.JSONField(default=list)
    state = models.JSONField(null=True)  # after them, for the class board
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "student"], name="one_work_a_student")]

    def __str__(self) -> str:
        return f"{self.student} on {self.assignment}"


class AttemptQuerySet(models.QuerySet["Attempt"]):
    def visible_to(self, user: User) -> Self:
        own = Q(work__student=user, work__assignment__course__in=user.enrolments.values("course"))
        return self.filter(own | Q(work__assignment__course__instructor=user))


class Attempt(models.Model):
    work = models.ForeignKey(Work, models.CASCADE, related_name="attempts")
    number = models.PositiveIntegerField()
    plan = models.JSONField()  # as the server recomputed it
    parts = models.JSONField()  # of the rubric, each with its score and its words
    mark = models.FloatField()  # of 100
    override = models.FloatField(null=True)
    comment = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[Any] = AttemptQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["work", "number"], name="one_attempt_a_number")]

    def __str__(self) -> str:
        return f"attempt {self.number} by {self.work}"

    @property
    def final_mark(self) -> float:
        return self.mark if self.override is None else self.override


def closed_exercises(user: User) -> list[tuple[str, str]]:
    unreleased = Assignment.objects.filter(published_at__isnull=False, released_at=None)
    return list(unreleased.filter(course__enrolments__student=user).values_list("title", "hull"))
