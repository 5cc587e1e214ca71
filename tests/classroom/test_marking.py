"""Marks on the ready exercises. The barge is a box of 80 x 18 m, so times and angles follow from its dimensions."""

import csv
import io
import math
from datetime import timedelta

import pytest
from django.utils import timezone

from classroom.exercise import Exercise
from classroom.models import Assignment
from classroom.ready import READY
from optimization.righting.parameters import Choice

WING_MINUTES = 60 * 0.95 * 16 * 2 * 8 / 300


def fills(*tanks):
    return {"steps": [{"action": "fill", "tank": tank} for tank in tanks]}


def submit(student, url, plan):
    return student.post(url + "submit/", plan, format="json")


def earned(attempt):
    return {part["name"]: part["earned"] for part in attempt["parts"]}


@pytest.mark.parametrize("key", READY)
def test_the_optimisers_own_plan_earns_full_marks(school, key):
    url = school.publish(ready=key)
    best = school.instructor.get(url + "solution/").json()
    before = best["before"]
    assert {"list": before["heel"] > 3, "trim": before["trim"] > 1, "loll": before["status"] == "loll"}[key]
    assert submit(school.first, url, {"steps": best["steps"]}).json()["mark"] == 100


def test_the_loll_is_the_wall_sided_one(school):
    gm = 4 / 2 + 18**2 / (12 * 4) - (1204 * 4 + 4700 * READY["loll"].cargo_height) / 5904
    lying = school.first.post(school.publish(ready="loll") + "position/", fills(), format="json").json()["state"]
    assert lying["heel"] == pytest.approx(math.degrees(math.atan(math.sqrt(-2 * gm / 6.75))), abs=1e-4)


def test_the_server_recomputes_the_plan_and_weighs_it_by_the_rubric(school):
    url = school.publish(ready="trim", rubric={"limits": 1, "safety": 1, "inclination": 0, "time": 2})
    best = school.instructor.get(url + "solution/").json()
    assert best["minutes"] == pytest.approx(2 * WING_MINUTES)
    slow = fills("Wing 1 P", "Wing 1 S", "Bottom 3 P", "Bottom 3 S")
    slow["steps"][0] |= {"minutes": 0, "mass": 1, "after": {"heel": 0}}
    attempt = submit(school.first, url, slow).json()
    minutes = 2 * WING_MINUTES + 2 * 60 * 0.95 * 16 * 7 * 1.2 / 300
    assert attempt["mark"] == pytest.approx(25 + 25 + 50 * 2 * WING_MINUTES / minutes, abs=0.05)


def test_making_her_worse_earns_nothing_for_limits_inclination_or_time(school):
    attempt = submit(school.first, school.publish(ready="list"), fills("Wing 3 S")).json()
    assert earned(attempt) == {"limits": 0, "safety": 30, "inclination": 0, "time": 0}
    assert "heel misses its limit" in attempt["parts"][0]["words"]


def test_weight_on_the_high_side_of_a_loll_is_unsafe(school):
    attempt = submit(school.first, school.publish(ready="loll"), fills("Wing 3 P")).json()
    assert earned(attempt)["safety"] == 0 and "high side" in attempt["parts"][1]["words"]


def test_a_plan_that_capsizes_her_earns_nothing_and_cannot_go_on(school):
    url, tanks = school.publish(ready="loll"), [f"Wing {n} S" for n in range(1, 6)]
    count = next(
        n
        for n in range(1, 6)
        if school.first.post(url + "position/", fills(*tanks[:n]), format="json").json()["state"]["heel"] is None
    )
    assert "after she has been lost" in submit(school.first, url, fills(*tanks[:count], "Wing 1 P")).text
    assert submit(school.first, url, fills(*tanks[:count])).json()["mark"] == 0


@pytest.mark.parametrize("plan", [fills(), fills("Wing 2 S"), fills("Wing 2 P", "Wing 2 P"), {"steps": [7]}, [1]])
def test_a_plan_that_cannot_be_carried_out_uses_no_attempt(school, plan):
    url = school.publish(ready="list")
    assert submit(school.first, url, plan).status_code == 400
    assert school.first.get(url).json()["attempts"] == []


def test_attempts_end_with_their_number_the_due_date_and_release(school):
    url, plan = school.publish(ready="list", attempts_allowed=1), fills("Wing 2 P")
    assert [submit(school.first, url, plan).status_code for _ in range(2)] == [201, 409]
    Assignment.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    assert "due date" in submit(school.second, url, plan).text
    assert school.instructor.patch(url, {"due_at": None}, format="json").status_code == 200
    assert school.instructor.patch(url, {"limits": {"max_heel": 9}}, format="json").status_code == 400
    school.instructor.post(url + "release/")
    assert "released" in submit(school.second, url, plan).text


@pytest.mark.parametrize(
    ("limits", "cause"), [({"min_gm": 9}, "misses min gm"), ({"max_heel": 20, "max_trim": 2}, "nothing to do")]
)
def test_what_cannot_be_solved_or_needs_no_solving_is_not_published(school, limits, cause):
    url = school.draft(ready="list")
    assert school.instructor.post(url + "check/").json()["checked"]
    assert not school.instructor.patch(url, {"limits": limits}, format="json").json()["checked"]
    response = school.instructor.post(url + "publish/")
    assert response.status_code == 400 and cause in response.text
    assert school.first.get(url).status_code == 404


def test_each_student_has_a_seeded_damage_that_can_be_solved(school, member):
    urls, late = [school.publish(ready="list", varied=True, seed=7) for _ in range(2)], member("owner", "Late")
    late.post("/api/courses/join/", {"code": school.course["code"]}, format="json")
    students = (school.first, school.second, late)
    dealt = [[tuple(student.get(url).json()["damage"]["flooded"]) for student in students] for url in urls]
    assert dealt[0] == dealt[1] and len(set(dealt[0])) == 3
    for student, work in zip(students, Assignment.objects.first().works.order_by("id"), strict=True):
        assert submit(student, urls[0], {"steps": work.case.solution["steps"]}).json()["mark"] == 100


def test_the_gradebook_takes_the_best_attempt_or_the_override_and_keeps_text_as_text(school):
    url = school.publish(ready="trim", title="=SUM(A1)")
    poor, _ = (submit(school.first, url, p).json() for p in (fills("Wing 3 S"), fills("Wing 1 P", "Wing 1 S")))

    def book():
        content = school.instructor.get(f"/api/courses/{school.course['id']}/gradebook/").content
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))

    assert [row[3:5] for row in book()] == [["'=SUM(A1)", "'=SUM(A1): attempts"], ["100.0", "2"], ["", "0"]]
    attempt = f"/api/attempts/{poor['id']}/"
    assert school.instructor.patch(attempt, {"mark": 55}, format="json").status_code == 400
    school.instructor.patch(attempt, {"mark": 55, "comment": '@cmd, "so"'}, format="json")
    assert book()[1][3:] == ["55.0", "2", '\'@cmd, "so"', "55.0"]


@pytest.mark.parametrize(("share", "met"), [(1.01, True), (0.99, False)])
def test_the_screen_and_the_marking_agree_on_the_hull_girders_limit(ferry, share, met):
    best = Exercise(ferry, {}).solve()
    steps = [Choice(action=step["action"], tank=step["tank"], to=step["to"]) for step in best["steps"]]
    limits = {"limits": {"max_utilisation": share * best["after"]["utilisation"]}}
    shown, marked = Exercise(ferry, limits).position(steps), Exercise(ferry, limits).recompute(steps)
    assert shown["state"]["utilisation"] == pytest.approx(best["after"]["utilisation"])
    assert shown["feasible"] == marked["feasible"] == all(check["passed"] for check in shown["checks"]) == met
    assert (marked["shortfall"][1] == 0) == met
