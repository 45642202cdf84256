"""Follows the tutorials as a reader would, checks the output that they show, and redraws the pictures.

Usage: python docs/run_tutorials.py [PAGE ...]

| On a page                                    | What happens                                                 |
| A yaml block that starts "# Save as FILE"    | It is written to FILE.                                       |
| A yaml block that starts "# Add to FILE"     | It is appended to FILE.                                      |
| An sh or python block                        | It runs. The Python blocks of a page share their variables.  |
| A text block                                 | The block before it must have printed these lines, in order. |
| An image                                     | It is the figure that the block before it drew.              |

A block directly after the comment <!-- not run --> is left out.
"""

import contextlib
import io
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import epiloop
import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from PIL import Image

DOCS = Path(__file__).resolve().parent
README = DOCS.parent / "README.md"
PAGES = [*sorted(set(DOCS.glob("tutorials/*.md")) - {DOCS / "tutorials/index.md"}), DOCS / "coming-from.md"]

_PART = re.compile(
    r"^(?P<skipped><!-- not run -->\n)?```(?P<language>\w*)\n(?P<code>.*?)^```|^!\[[^]]*]\((?P<image>[^)]+)\)",
    re.DOTALL | re.MULTILINE,
)
_FILE_HEADER = re.compile(r"# (Save as|Add to) (\S+)\n")
_DOTS_PER_INCH = 100


class PageError(Exception):
    """A page shows something that its commands do not give."""


def follow(page: Path) -> dict[Path, Figure]:
    """Runs a page, and returns its figures by the files that it shows them from."""
    plt.switch_backend("agg")
    figures: dict[Path, Figure] = {}
    variables: dict[str, Any] = {"__name__": "__main__"}
    printed = ""
    with _in_a_clone():
        for part in _PART.finditer(page.read_text("utf-8")):
            language, code = part["language"], part["code"]
            if part["skipped"]:
                continue
            if part["image"]:
                figures[(page.parent / part["image"]).resolve()] = _take_figure(part["image"])
            elif language == "text":
                _check(code, printed)
            elif language == "yaml":
                _write(code)
            elif language == "sh":
                printed = _run_shell(code)
            elif language == "python":
                printed = _run_python(code, variables)
            else:
                raise PageError(f"a block of {language!r} cannot be run; put <!-- not run --> on the line before it")
    return figures


def readme_figure() -> dict[Path, Figure]:
    """The chart of the README's first scenario: its infectious people and its levers."""
    plt.switch_backend("agg")
    parts = _PART.finditer(README.read_text("utf-8"))
    run = epiloop.simulate(next(part["code"] for part in parts if part["language"] == "yaml"), progress=False)
    figure = run.plot(["I", *run.scenario()["model"]["levers"]])
    figure.set_size_inches(9, 3.4)
    figure.axes[0].set_ylabel("infectious people")
    return {DOCS / "images/readme.png": _take_figure("readme.png")}


@contextlib.contextmanager
def _in_a_clone() -> Iterator[None]:
    """An empty working folder, with the two things that the pages use from a clone."""
    before = Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("epiloop", "examples"):
            Path(folder, name).symlink_to(DOCS.parent / name)
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(before)
            plt.close("all")


def _write(code: str) -> None:
    header = _FILE_HEADER.match(code)
    if not header:
        raise PageError(f"this block starts with neither '# Save as FILE' nor '# Add to FILE':\n{code}")
    with open(header[2], "w" if header[1] == "Save as" else "a", encoding="utf-8") as file:
        file.write(code)


def _run_shell(code: str) -> str:
    ended = subprocess.run(["sh", "-ec", code], capture_output=True, text=True, check=False)
    if ended.returncode:
        raise PageError(f"{code}ended with status {ended.returncode}:\n{ended.stderr}")
    return ended.stdout


def _run_python(code: str, variables: dict[str, Any]) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, variables)
    return printed.getvalue()


def _check(shown: str, printed: str) -> None:
    """The width of columns does not count, and a line of dots stands for lines that are left out."""
    remaining = (line.split() for line in printed.splitlines())
    lines = [line for line in shown.splitlines() if line.strip() not in ("", "...")]
    if not lines:
        raise PageError(f"a text block is empty, and its command printed\n{printed}")
    for line in lines:
        if line.split() not in remaining:
            raise PageError(f"the page shows\n{line}\nbut its command printed\n{printed}")


def _take_figure(image: str) -> Figure:
    if len(plt.get_fignums()) != 1:
        raise PageError(f"{image} should follow one new figure, and follows {len(plt.get_fignums())}")
    figure = plt.gcf()
    plt.close(figure)
    return figure


def _save(figure: Figure, path: Path) -> None:
    """A palette makes the file a third of the size."""
    drawn = io.BytesIO()
    figure.savefig(drawn, dpi=_DOTS_PER_INCH)
    Image.open(drawn).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def main(names: list[str]) -> None:
    for page in [Path(name).resolve() for name in names] or [README, *PAGES]:
        try:
            figures = readme_figure() if page == README else follow(page)
        except PageError as error:
            sys.exit(f"{page.name}: {error}")
        for path, figure in figures.items():
            _save(figure, path)
            print(path.relative_to(DOCS.parent))


if __name__ == "__main__":
    main(sys.argv[1:])
