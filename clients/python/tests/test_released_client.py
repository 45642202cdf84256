"""The wheel in released/ is the client of release 0.1.0, and never changes."""

import os
import subprocess
import sys
from pathlib import Path

import epiloop

RELEASED = Path(__file__).parent / "released"
WHEEL = RELEASED / "epiloop-0.1.0-py3-none-any.whl"


def test_the_first_releases_client_works_and_its_program_prints_the_same_with_todays(client, tmp_path):
    def python(arguments, **variables):
        environment = os.environ | {"EPILOOP_SERVER": client.server} | variables
        return subprocess.check_output([sys.executable, *arguments], env=environment, text=True, timeout=300)

    def printed(name, **variables):
        (tmp_path / name).mkdir()
        return python([RELEASED / "program.py", epiloop.example("external-controller"), tmp_path / name], **variables)

    assert python(["-c", "import epiloop._errors as e; print(e.__file__)"], PYTHONPATH=str(WHEEL)).startswith(
        str(WHEEL)
    )
    old = printed("released-client", PYTHONPATH=str(WHEEL))

    assert "{} completed 40" in old and "True True True completed\nTrue True 0 True\noutcomes.x\n" in old
    assert "the run was cancelled\nFalse\n" in old
    assert printed("current-client") == old
