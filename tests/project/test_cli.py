import json
import os
import subprocess
import sys

import pytest

from project.cli import main
from tests.builders import CASES
from tests.servers import COMMAND


def test_compute_prints_one_json_object_and_needs_no_database(tmp_path):
    environment = {**os.environ, "METACENTRE_DATA": str(tmp_path / "data")}
    done = subprocess.run(
        [*COMMAND, "compute", "righting", "train-ferry"], capture_output=True, text=True, env=environment
    )
    assert done.returncode == 0 and json.loads(done.stdout)["feasible"]
    assert "%" in done.stderr and not (tmp_path / "data").exists()


def test_a_value_is_json_if_it_parses_and_else_text(capsys):
    main(
        ["compute", "stability", str(CASES / "barge.json"), "condition=Full tanks", "scenario=Collision", "heels=[10]"]
    )
    assert json.loads(capsys.readouterr().out)["gz"] == [[10, pytest.approx(0.036898, abs=1e-5)]]


def test_a_bare_hull_in_other_units(capsys):
    main(["compute", "hydrostatics", str(CASES / "barge.stl"), "units=ft", "draught=1"])
    assert json.loads(capsys.readouterr().out)["volume"] == pytest.approx(2000 * 0.3048**2)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["rightng", "train-ferry"], 'did you mean "righting"'),
        (["stability", "no-such-ship"], "neither a file nor a library ship"),
        (["stability", str(CASES / "barge.stl")], "bare hull"),
        (["stability", str(CASES)], "cannot be read"),
        (["stability", "box-barge", "heels"], "name=value"),
        (["stability", "box-barge", "kind=3"], "unknown key"),
        (["hydrostatics", "box-barge", "draught=NaN"], "NaN"),
    ],
)
def test_bad_input_is_status_2_and_one_message(capsys, words, message):
    with pytest.raises(SystemExit) as ending:
        main(["compute", *words])
    printed = capsys.readouterr()
    assert (ending.value.code, printed.out, printed.err.count("\n")) == (2, "", 1)
    assert message in printed.err


def test_no_kind_waits_on_the_compiler_once_the_server_has_warmed_up():
    done = subprocess.run([sys.executable, "-m", "tests.project.every_kind"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    kernels = json.loads(done.stdout)
    assert kernels["warm"] > 20 and kernels["missing"] == []
