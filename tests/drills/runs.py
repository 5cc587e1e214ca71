"""Runs of known lengths, and what they must give."""

import json
from functools import cache

from project.kinds import compute


def _colony(generations):
    tuning = {"generations": generations, "patience": generations}
    return {"kind": "righting", "parameters": {"scenario": "Case 2", "method": "abc", "seed": 7, "tuning": tuning}}


QUICK = {"kind": "stability", "parameters": {}}
SOME_SECONDS = _colony(300)
ENDLESS = {
    "kind": "righting",
    "parameters": {"method": "ga", "tuning": {"population": 1000, "generations": 10_000, "patience": 10_000}},
}


@cache
def undisturbed_result():
    return json.loads(json.dumps(compute(SOME_SECONDS["kind"], "train-ferry", **SOME_SECONDS["parameters"])))


def assert_finished_once(office, run_id, attempts):
    events = office.events(run_id)
    assert events == office.call("GET", f"/api/runs/{run_id}/events/")
    assert [event["seq"] for event in events] == list(range(1, len(events) + 1))
    assert [event["type"] for event in events if event["type"] != "progress"] == ["done"]
    assert [event["attempt"] for event in events if "attempt" in event] == list(range(1, attempts + 1))
    assert office.run(run_id)["result"] == undisturbed_result()
