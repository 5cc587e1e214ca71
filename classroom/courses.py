"""Making a course, and getting students into it."""

import secrets
from collections.abc import Sequence
from dataclasses import asdict

from django.core.exceptions import PermissionDenied
from django.db import transaction

from classroom.models import Course, Enrolment
from classroom.roster import Listed
from ships.storage import forget_unused_meshes
from teams import audit
from teams.errors import RefusedError
from teams.live import announce
from teams.models import User
from teams.services import user_create

CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # none that look alike on a whiteboard
CODE_LENGTH = 8
NO_SUCH_CODE = "No course is open under this code. Check it with your instructor."


def board_of(assignment_id: int) -> str:
    return f"board-{assignment_id}"


def class_of(assignment_id: int) -> str:
    return f"class-{assignment_id}"


def course_create(*, user: User, name: str) -> Course:
    if not user.teaches:
        raise PermissionDenied("This needs an instructor. An administrator can make you one.")
    course = Course.objects.create(name=name, instructor=user, code=_new_code())
    audit.record(user, "classroom", f"Created the course {course}")
    return course


def course_change(
    *, user: User, course: Course, name: str | None = None, joinable: bool | None = None, new_code: bool = False
) -> None:
    course.require_instructor(user)
    course.name, course.code = name or course.name, _new_code() if new_code else course.code
    course.joinable = course.joinable if joinable is None else joinable
    course.save()


@transaction.atomic
def course_delete(*, user: User, course: Course) -> None:
    course.require_instructor(user)
    audit.record(user, "classroom", f"Deleted the course {course}")
    _tell_everybody(course)
    course.delete()
    forget_unused_meshes()


def course_with_code(code: str) -> Course | None:
    letters = "".join(letter for letter in code.upper() if letter.isalnum())
    return Course.objects.filter(code=letters, joinable=True).first()


def course_join(*, user: User, course: Course) -> None:
    if course.is_taught_by(user):
        raise RefusedError("You teach this course, so you cannot also take it.")
    if Enrolment.objects.get_or_create(course=course, student=user)[1]:
        audit.record(user, "classroom", f"Joined {course}")
        _tell_everybody(course)


@transaction.atomic
def roster_enrol(*, user: User, course: Course, students: Sequence[Listed]) -> list[Enrolment]:
    """Accounts are made for those who have none. An account that exists is left as it is."""
    course.require_instructor(user)
    enrolments = []
    for listed in students:
        known = (
            User.objects.filter(username=listed.username).first()
            or User.objects.filter(username__iexact=listed.username).first()
        )
        if known != user:
            student, made = known or user_create(by=user, **asdict(listed)), {"made_account": known is None}
            enrolments.append(Enrolment.objects.get_or_create(course=course, student=student, defaults=made)[0])
    audit.record(user, "classroom", f"Enrolled {len(enrolments)} from a roster in {course}")
    _tell_everybody(course)
    return enrolments


@transaction.atomic
def student_remove(*, user: User, enrolment: Enrolment) -> None:
    """Their work is kept, and counts again if they come back. Students cannot leave: it would lift the embargo."""
    enrolment.course.require_instructor(user)
    enrolment.delete()
    audit.record(user, "classroom", f"Removed {enrolment.student} from {enrolment.course}")
    _tell_everybody(enrolment.course)


def _tell_everybody(course: Course) -> None:
    for assignment_id in course.assignments.values_list("pk", flat=True):
        announce(board_of(assignment_id))
        announce(class_of(assignment_id))


def _new_code() -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))
