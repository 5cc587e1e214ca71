"""`make benchmark`: every speed target, as a ratio to navaltoolbox measured in the same run."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import navaltoolbox
import numpy as np
import psutil

from analysis.stability import gz_curve
from project.kinds import compute
from ships.document import TANK_KINDS, ShipDocument
from ships.files import read_hull
from ships.files.meshes import write_stl
from ships.geometry.solids import to_mesh
from ships.library import library_ship
from ships.limits import Limits
from ships.ship import build_ship
from tests.builders import ship_around
from tests.servers import Server, wait_for

HEELS = [float(heel) for heel in range(0, 61, 5)]
ROUNDS = 9

missed = []


def report(what, figure, target="", met=True):
    print(f"{what:<46} {figure:<34} {target}{'' if met else '  MISSED'}", flush=True)
    if not met:
        missed.append(what)


def seconds(work, repeats=1):
    started = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - started) / repeats


def side_by_side(ours, peers, repeats=1):
    """Median seconds of each, taking turns so that both meet the same load on the machine."""
    ours()
    return [
        statistics.median(times)
        for times in zip(*((seconds(ours, repeats), seconds(peers)) for _ in range(ROUNDS)), strict=True)
    ]


def with_tanks_split(ship, parts):
    """The same ship with each tank cut into `parts` along her length."""
    document, limits, pieces, rooms = ship.document.as_json(), Limits(ship.document), {}, []
    for room, given, mesh in zip(ship.compartments, document["compartments"], ship.rooms, strict=True):
        pieces[room.name] = [f"{room.name} {n}" for n in range(parts)] if room.kind in TANK_KINDS else [room.name]
        cuts, across = (
            np.linspace(*mesh.bounds[:, 0], parts + 1).tolist(),
            np.clip(limits.box(room.boxes[0])[2:], -99, 99).tolist(),
        )
        split = [
            {**given, "name": name, "boxes": [[*cuts[n : n + 2], *across]]} for n, name in enumerate(pieces[room.name])
        ]
        rooms += split if room.kind in TANK_KINDS else [given]
    for condition in document["conditions"]:
        condition["fills"] = {piece: fill for name, fill in condition["fills"].items() for piece in pieces[name]}
    for scenario in document["scenarios"]:
        scenario["flooded"] = [piece for name in scenario["flooded"] for piece in pieces[name]]
    return build_ship(ShipDocument.parse({**document, "compartments": rooms}), ship.hull)


def twenty_zones(ferry):
    """The ferry's hull with ten rooms in each of 20 zones."""
    cuts = ["shell", *np.linspace(14, 146, 19).tolist(), "shell"]
    across = [("shell", -2.0), (-2.0, 2.0), (2.0, "shell")]
    places = [(*sides, *heights) for heights in (("shell", 4.5), (4.5, 7.0), (7.0, 9.0)) for sides in across] + [
        ("shell", "shell", 9.0, "shell")
    ]
    rooms = [
        {"name": f"{zone}.{n}", "boxes": [[*cuts[zone : zone + 2], *place]]}
        for zone in range(20)
        for n, place in enumerate(places)
    ]
    bare = {**ferry.document.as_json(), "bulkheads": [], "conditions": [], "scenarios": [], "openings": []}
    return build_ship(ShipDocument.parse({**bare, "compartments": rooms}), ferry.hull)


def peak_memory_of(*arguments):
    """MB, of one `metacentre compute`."""
    report_peak = (
        "import atexit, sys; atexit.register(lambda: print(open('/proc/self/status').read(), file=sys.stderr))"
    )
    program = f"{report_peak}; from project.cli import main; main()"
    printed = subprocess.run(
        [sys.executable, "-c", program, "compute", *arguments], capture_output=True, text=True, check=True
    )
    return peak_in(printed.stderr)


def peak_in(status):
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1e3


def idle_memory():
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        client = server.client(server.adduser("benchmark", "Benchmark")[-1])
        ship = client.post("/api/ships/", data={"library": "train-ferry"}).json()["id"]
        run = client.post("/api/runs/", json={"ship": ship, "kind": "righting"}).json()["id"]
        wait_for(lambda: client.get(f"/api/runs/{run}/").json()["status"] == "done")
        client.post(f"/api/ships/{ship}/compute/", json={"kind": "righting-advice"}).raise_for_status()
        return (
            max(process.memory_info().rss for process in [psutil.Process(server.process.pid), *server.children()]) / 1e6
        )


def large_import():
    """Seconds, triangles and the worker's peak memory in MB, for a hull imported as a run."""
    fine = to_mesh(library_ship("train-ferry").hull_solid.refine(17))
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        client = server.client(server.adduser("benchmark", "Benchmark")[-1])
        upload = client.post("/api/uploads/", files={"file": ("fine.stl", write_stl(fine))}).json()["id"]
        url = f"/api/runs/{client.post('/api/runs/', json={'upload': upload, 'kind': 'hull-import'}).json()['id']}/"
        run = wait_for(lambda: (found := client.get(url).json())["seconds"] and found, 600)
        client.post(url + "ship/", json={"name": "Fine", **run["result"]["particulars"]}).raise_for_status()
        statuses = (Path(f"/proc/{process.pid}/status").read_text() for process in [server.process, *server.children()])
        return (
            run["seconds"],
            len(fine.faces),
            max(map(peak_in, statuses)),
        )


def main():
    if not os.environ.get("METACENTRE_HULLS"):
        sys.exit("Set METACENTRE_HULLS to a folder that holds dtmb5415.stl; docs/validation.md says where to get it.")
    path = Path(os.environ["METACENTRE_HULLS"]) / "dtmb5415.stl"
    masses = [{"name": "Ship", "mass": 8635, "x": 70.26, "z": 7.555}]
    dtmb = ship_around(read_hull(path).solid().mesh, lpp=142, breadth=19.06, depth=10, draught=6.15, masses=masses)
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1025.0)

    def peers_curve():
        return calculator.gz_curve(8635e3, (70.26, 0.0, 7.555), HEELS)

    ours, peers = side_by_side(lambda: gz_curve(dtmb, "Loaded", HEELS), peers_curve, repeats=100)
    apart = np.abs(gz_curve(dtmb, "Loaded", HEELS).gz - peers_curve().values()).max()
    report("navaltoolbox, 13-point GZ curve (P)", f"{peers * 1e3:.1f} ms, within {apart * 1e3:.1f} mm of ours")
    report("Our curve", f"{ours * 1e3:.3f} ms, {peers / ours:.0f} times faster", "at least 150", peers / ours >= 150)

    ferry = library_ship("train-ferry")
    for method, most in (("auto", 4), ("abc", 10)):
        for case in ("Case 1", "Case 2"):
            ours, peers = side_by_side(
                lambda c=case, m=method: compute("righting", ferry, scenario=c, method=m), peers_curve
            )
            report(
                f"Ferry, {case}, {method}",
                f"{ours:.3f} s, {ours / peers:.1f} P",
                f"at most {most} P",
                ours <= most * peers,
            )

    crowded = with_tanks_split(ferry, 10)
    compute("stability", crowded)
    for case in ("Case 1", "Case 2"):
        started, plan = time.perf_counter(), compute("righting", crowded, scenario=case)
        figure = f"{time.perf_counter() - started:.2f} s, {plan['operations']:,} operations"
        report(f"Ten times the tanks, {case}, auto", figure, "a plan within the limits", plan["feasible"])

    roro = library_ship("roro")
    ours, peers = side_by_side(lambda: compute("subdivision-index", build_ship(roro.document, roro.hull)), peers_curve)
    report("Ro-Ro's index, rooms cut afresh", f"{ours:.3f} s, {ours / peers:.1f} P", "at most 10 P", ours <= 10 * peers)
    memory = peak_memory_of("subdivision-index", "roro")
    report("Its peak memory", f"{memory:.0f} MB", "under 1,000 MB", memory < 1000)
    started, index = time.perf_counter(), compute("subdivision-index", twenty_zones(ferry))
    report(
        "Index of 20 zones and 200 rooms", f"{time.perf_counter() - started:.1f} s, {index['curves_solved']:,} curves"
    )

    memory = idle_memory()
    report("Largest idle process, after a run", f"{memory:.0f} MB", "at most 400 MB", memory <= 400)
    took, triangles, memory = large_import()
    report(f"Import of {triangles:,} triangles", f"{took:.0f} s, peak {memory:.0f} MB", "under 2,000 MB", memory < 2000)
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
