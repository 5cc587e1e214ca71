"""The websocket of an assignment: the class board for its instructor, and their own standing for a student."""

from typing import Any

from classroom.courses import board_of, class_of
from classroom.gradebook import class_board
from classroom.models import Assignment, Attempt
from teams.live import LiveConsumer


class AssignmentConsumer(LiveConsumer):
    least_gap = 0.75  # in a busy class the board is always out of date, and costs as much as a step
    _teaches = False

    def place(self) -> str:
        return board_of(self.id)

    def listens_to(self) -> str:
        # Students do not hear of each other's steps, so a step wakes one socket however large the class.
        return board_of(self.id) if self._teaches else class_of(self.id)

    def look(self) -> dict[str, Any] | None:
        assignment = Assignment.objects.visible_to(self.user).defer("document").filter(pk=self.id).first()
        if assignment is None:
            return None
        self._teaches = assignment.course.is_taught_by(self.user)
        if self._teaches:
            return {"type": "board", "status": assignment.status, "students": class_board(assignment)}
        own = Attempt.objects.filter(work__assignment=assignment, work__student=self.user)
        return {
            "type": "standing",
            "status": assignment.status,
            "due_at": assignment.due_at and assignment.due_at.isoformat(),
            "attempts_allowed": assignment.attempts_allowed,
            "attempts": list(own.values("id", "mark", "override", "comment")),
        }
