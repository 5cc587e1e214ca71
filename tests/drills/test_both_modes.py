"""What must hold alike on a laptop and for a team."""

import signal

import psutil
import pytest

from tests.benchmarks import load
from tests.drills.runs import ENDLESS, QUICK, SOME_SECONDS, assert_finished_once
from tests.servers import Office, Server, family, wait_for


@pytest.fixture(scope="module", params=["embedded", "team"])
def office(request, tmp_path_factory):
    """One worker for quick runs, and two for any."""
    arguments, settings = (), {"METACENTRE_WORKERS": "3"}
    if request.param == "team":
        arguments = ("--processes", "2", "--with-workers")
        settings["DATABASE_URL"] = request.getfixturevalue("postgresql").new_database()
        settings["REDIS_URL"] = request.getfixturevalue("redis").url
    with Server(tmp_path_factory.mktemp(request.param), *arguments, **settings) as server:
        office = Office(server)
        office.colleague = Office(server, "bo")
        wait_for(lambda: len(server.query("SELECT 1 FROM runs_worker")) == 3)
        yield office


def kill_worker_of(office, run_id):
    [pid] = office.workers_on(run_id)
    [worker] = [child for child in office.server.children() if child.pid == pid]
    worker.kill()


def have_ended(processes):
    def ended(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(ended, processes))


def test_one_users_searches_hold_up_neither_quick_runs_nor_other_users(office):
    colleague = office.colleague
    searches = [office.start(ENDLESS) for _ in range(4)]
    office.wait_for_attempt(searches[0], 1)
    assert office.events(office.start(QUICK))[-1]["type"] == "done"
    theirs = colleague.start(ENDLESS)
    colleague.wait_for_attempt(theirs, 1)
    assert office.events(office.start(QUICK))[-1]["type"] == "done"
    assert [office.run(search)["status"] for search in searches] == ["running", "queued", "queued", "queued"]
    for search in [theirs, *reversed(searches)]:
        office.cancel(search)


def test_a_class_of_forty_meets_no_fault_while_two_searches_run(office):
    """`make load` also judges the times."""
    outcome = load.measure(office.server, seconds=5)
    assert outcome.faults == [] and len(outcome.loaded) >= load.STUDENTS and outcome.events >= 4


def test_a_run_outlives_its_worker(office):
    run_id = office.start(SOME_SECONDS)
    kill_worker_of(office, run_id)
    assert_finished_once(office, run_id, attempts=2)


def test_a_run_that_keeps_killing_its_worker_fails_with_a_reason(office):
    run_id = office.start(ENDLESS)
    for attempt in (1, 2, 3):
        office.wait_for_attempt(run_id, attempt)
        kill_worker_of(office, run_id)
    assert "interrupted 3 times" in office.events(run_id)[-1]["error"]
    assert office.events(office.start(QUICK))[-1]["type"] == "done"


def test_running_and_queued_runs_outlive_the_server_and_it_leaves_no_orphan(office):
    running, queued = office.start(SOME_SECONDS), office.start(SOME_SECONDS)
    office.wait_for_attempt(running, 1)
    processes = family(office.server.process)
    office.server.process.kill()
    office.server.process.wait()
    wait_for(lambda: have_ended(processes), 30)
    office.server.start_again()
    assert_finished_once(office, running, attempts=2)
    assert_finished_once(office, queued, attempts=1)


def test_ctrl_c_stops_everything_and_is_not_held_against_a_run(office):
    run_id = office.start(ENDLESS)
    with office.listen(run_id) as socket:
        socket.recv(60)
        processes = family(office.server.process)
        for process in processes:  # as a terminal does
            process.send_signal(signal.SIGINT)
        assert office.server.process.wait(60) == 0
    wait_for(lambda: have_ended(processes), 30)
    log = office.server.log.read_text()
    assert log.endswith("Stopped.\n") and "Traceback" not in log
    assert office.server.query(f"SELECT status, crashes FROM runs_run WHERE id = {run_id}") == [("queued", 0)]
    assert office.server.query("SELECT * FROM runs_worker") == []

    office.server.environment["METACENTRE_RUN_SECONDS"] = "2"
    office.server.start_again()
    assert office.events(run_id)[-1]["error"] == "The run was stopped at the time limit of 2 s."
