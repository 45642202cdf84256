import functools
import os
import subprocess
import sys
import threading

import epiloop
import numpy as np
import pytest

PROGRAM = """
import abc, dataclasses, enum, functools, logging, re, typing
import epiloop, numpy as np, pandas as pd
import settings

LOG = logging.getLogger("mine")
REGIONS = {"north", "south", "east", "west"}
TABLE = pd.DataFrame({"region": ["north", "south"], "weight": [1.0, 2.0]})
PATTERN = re.compile("no.*")

class Mode(enum.Enum):
    SOFT = 1
    HARD = 2

class Range(typing.NamedTuple):
    low: float

@functools.lru_cache
def scale(x):
    return x * 3

@dataclasses.dataclass
class Rule(abc.ABC):
    weights: np.ndarray
    mode: Mode = Mode.SOFT
    limits: Range = Range(4)

    @property
    def gain(self):
        return scale(5)

    @staticmethod
    def floor():
        return 6

    def __call__(self, step, margin=7):
        LOG.debug("%s", [PATTERN.match(each) for each in REGIONS if each in {"north", "west"}])
        return np.clip(self.weights @ step.signals * self.gain, self.floor(), TABLE.weight.sum() + settings.LIMIT)

print(epiloop.Controller("c", Rule(np.array([0.5, 0.25]))).fingerprint)
"""


def fingerprint_in_new_process(folder, program, settings="LIMIT = 8", **environment):
    folder.mkdir()
    (folder / f"{folder.name}.py").write_text(program)
    (folder / "settings.py").write_text(settings)
    command = [sys.executable, folder / f"{folder.name}.py"]
    return subprocess.check_output(command, text=True, env=os.environ | environment).strip()


def fingerprint(decide, owner="ann"):
    with epiloop.Client(owner=owner) as client:
        return epiloop.Controller("c", decide, client).fingerprint


def test_the_same_code_has_the_same_fingerprint_in_another_file_and_process(tmp_path):
    one = fingerprint_in_new_process(tmp_path / "one", PROGRAM, PYTHONHASHSEED="1", EPILOOP_OWNER="ann")
    moved = "# A comment moves every line.\n" + PROGRAM
    other = fingerprint_in_new_process(
        tmp_path / "other", moved, "LIMIT = 8\nUNUSED = 1", PYTHONHASHSEED="2", EPILOOP_OWNER="bob"
    )

    assert one == other


def test_a_change_to_anything_that_the_function_reaches_changes_it(tmp_path):
    edits = [
        ("0.25", "0.26"),
        ("x * 3", "x + 3"),
        ("Range(4)", "Range(5)"),
        ("scale(5)", "scale(6)"),
        ("return 6", "return 7"),
        ("margin=7", "margin=8"),
        ("1.0, 2.0", "1.0, 3.0"),
        ('"east"', '"middle"'),
        ("= Mode.SOFT", "= Mode.HARD"),
        ("no.*", "so.*"),
    ]
    programs = [PROGRAM, *(PROGRAM.replace(*edit) for edit in edits)]

    found = {fingerprint_in_new_process(tmp_path / f"edit{i}", each) for i, each in enumerate(programs)}
    found.add(fingerprint_in_new_process(tmp_path / "limit", PROGRAM, "LIMIT = 9"))

    assert len(found) == len(programs) + 1


def test_closures_partials_and_bound_methods_count_with_their_values():
    def rule(level):
        return lambda _step: level

    def ruled(_step, level):
        return level

    def named(level):
        return functools.update_wrapper(functools.partial(ruled, level=level), ruled)

    for make in (rule, named, lambda level: np.full(3, level).dot):
        assert fingerprint(make(0.1)) == fingerprint(make(0.1), "bob") != fingerprint(make(0.2))


def test_a_value_that_cannot_be_read_keeps_two_owners_apart():
    lock = threading.Lock()
    chain = functools.reduce(lambda rest, link: [link, rest], range(5000), [])

    for decide in (lambda _step: lock.locked(), lambda _step: chain[0]):
        assert fingerprint(decide) == fingerprint(decide) != fingerprint(decide, "bob")


def test_a_given_fingerprint_stands():
    assert epiloop.Controller("c", print, fingerprint="v2").fingerprint == "v2"
    with pytest.raises(ValueError, match="choose another"):
        epiloop.Controller("c", print, fingerprint="none")
