from types import SimpleNamespace

import pytest


@pytest.fixture
def school(member):
    """An instructor and two students of one course, each in a team of their own."""
    instructor, first, second = member("owner", "Staff"), member("owner", "First"), member("owner", "Second")
    instructor.user.is_instructor = True
    instructor.user.save()
    course = instructor.post("/api/courses/", {"name": "Stability"}, format="json").json()
    for student in (first, second):
        assert student.post("/api/courses/join/", {"code": course["code"].lower()}, format="json").status_code == 200

    def draft(**terms):
        response = instructor.post("/api/assignments/", {"course": course["id"], **terms}, format="json")
        assert response.status_code == 201, response.text
        return f"/api/assignments/{response.json()['id']}/"

    def publish(**terms):
        response = instructor.post((url := draft(**terms)) + "publish/")
        assert response.status_code == 200, response.text
        return url

    return SimpleNamespace(
        instructor=instructor, first=first, second=second, course=course, draft=draft, publish=publish
    )
