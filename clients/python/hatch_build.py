"""Puts the Java side into the package, laid out as in the release archive."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface[Any]):
    """An editable install uses its checkout, and a source archive has the bundle already."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root).resolve()
        if version == "editable" or (project / "src/epiloop/_bundle").is_dir():
            return
        checkout = project.parent.parent
        shipped = {"examples": "examples", "LICENSE": "LICENSE"}
        if not os.environ.get("EPILOOP_CLIENT_ONLY") and _can_build(checkout):
            _build(checkout)
            shipped |= {"epiloop": "bin/epiloop", "cli/target/quarkus-app": "lib"}
        bundle = "src/epiloop/_bundle" if self.target_name == "sdist" else "epiloop/_bundle"
        for source, target in shipped.items():
            if (checkout / source).exists():
                build_data["force_include"][str(checkout / source)] = f"{bundle}/{target}"


def _can_build(checkout: Path) -> bool:
    """A machine that only talks to a server needs no Java tools, so without them it gets the client alone."""
    has_java = bool(os.environ.get("JAVA_HOME") or shutil.which("java"))
    has_maven = bool(shutil.which("mvn")) or (checkout / "cli/target/quarkus-app").is_dir()
    return os.name == "posix" and (checkout / "pom.xml").is_file() and has_java and has_maven


def _build(checkout: Path) -> None:
    """The launcher runs Maven unless its build is up to date."""
    if not subprocess.run(["/bin/sh", checkout / "epiloop", "--version"], check=False).returncode:
        return
    raise SystemExit(
        "The Java side of epiloop could not be built; the lines above say why. It needs a JDK (17 or later) and Maven"
        " (3.8 or later). For only the client of a server, set EPILOOP_CLIENT_ONLY=1 and install again."
    )
