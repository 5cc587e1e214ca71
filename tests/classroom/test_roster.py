import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from teams.models import User
from teams.services import user_add


def enrol(school, text, encoding="utf-8"):
    file = SimpleUploadedFile("class.csv", text.encode(encoding))
    return school.instructor.post(f"/api/courses/{school.course['id']}/roster/", {"file": file})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("username,name\n00417,Åse Müller\n", "utf-8-sig"),
        ("Class of 2027\r\n\r\nSurname;First name;Student ID\r\nMüller;Åse;00417\r\n", "cp1252"),
        ("Login\tFull name\tE-mail\n 00417 \tÅse Müller\tase@example.org", "utf-16"),
    ],
)
def test_a_roster_as_a_registry_gives_it(school, text, encoding):
    [student] = enrol(school, text, encoding).json()["students"]
    assert (student["username"], student["name"]) == ("00417", "Åse Müller") and "/password/" in student["link"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("name\nAda", "needs a column"), ("username\nada\nADA", "listed twice"), ("username\nada\n<b>", "valid username")],
)
def test_one_bad_row_enrols_nobody(school, text, cause):
    assert cause in enrol(school, text).json()["detail"] and not User.objects.filter(username="ada").exists()


@pytest.mark.parametrize("claim", ["a password", "a team", "a right"])
def test_an_instructor_gets_no_password_link_to_an_account_that_is_somebodys(school, claim):
    students = enrol(school, f"username\n{school.first.user.username}\nnewcomer").json()["students"]
    assert [bool(student["link"]) for student in students] == [False, True]
    newcomer = User.objects.get(username="newcomer")
    if claim == "a team":
        user_add(username="newcomer", team_name="Office", role="owner")
    elif claim == "a right":
        newcomer.is_curator = True
    else:
        newcomer.set_password("keel-hauled-9")
    newcomer.save()
    link = f"/api/courses/{school.course['id']}/students/{newcomer.pk}/password-link/"
    assert school.instructor.post(link).status_code == 409
