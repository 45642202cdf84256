"""Finds the launcher and the examples: inside the package, or in the checkout of an editable install."""

import os
import sys
from pathlib import Path

from epiloop._errors import JavaError

_PACKAGE = Path(__file__).resolve().parent


def _shipped(in_wheel: str, in_checkout: str) -> Path:
    if (_PACKAGE / "_bundle" / in_wheel).exists():
        return _PACKAGE / "_bundle" / in_wheel
    if _PACKAGE.parts[-4:-1] == ("clients", "python", "src"):
        return _PACKAGE.parents[3] / in_checkout
    raise JavaError(
        "this package was installed as a client only, because Java or Maven was missing or EPILOOP_CLIENT_ONLY was set."
        " Install a wheel, or install it again from a clone with a JDK and Maven (pip install --force-reinstall"
        " --no-cache-dir), or use a Client"
    )


def launcher() -> list[str]:
    """The start of a command line that runs the epiloop command."""
    if os.name != "posix":
        raise JavaError("on Windows, epiloop runs under WSL; a Client works without it")
    return ["/bin/sh", str(_shipped("bin/epiloop", "epiloop"))]


def java_environment() -> dict[str, str]:
    """A conda environment's own Java counts too, because a notebook's kernel often runs without it on the PATH."""
    return dict(os.environ) | {"PATH": os.environ.get("PATH", os.defpath) + os.pathsep + str(Path(sys.prefix, "bin"))}


def _scenarios() -> dict[str, Path]:
    folder = _shipped("examples", "examples")
    plain = (folder / "index.txt").read_text("utf-8").split()
    with_data = [line.split()[0] for line in (folder / "with-data.txt").read_text("utf-8").splitlines()]
    return {name: folder / f"{name}.yaml" for name in plain} | {path.split("/")[0]: folder / path for path in with_data}


def examples() -> list[str]:
    """The names of the example scenarios."""
    return list(_scenarios())


def example(name: str) -> Path:
    """The file of an example scenario, with any data beside it. `epiloop examples NAME` makes a copy to edit."""
    known = _scenarios()
    if name.removesuffix(".yaml") not in known:
        raise ValueError(f"there is no example {name!r}; choose from {', '.join(known)}")
    return known[name.removesuffix(".yaml")]
