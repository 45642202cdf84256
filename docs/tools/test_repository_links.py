"""Builds small sites with the hook, under the project's own rules for links."""

from pathlib import Path

import pytest
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort

PROJECT = Path(__file__).parents[2]


def site(root: Path, page: str) -> Path:
    files = {
        "docs/index.md": page,
        "README.md": "# Project\n\n## Install\n\nSee [the manual](docs/index.md).\n",
        "examples/sir.yaml": "infection_rate: 1\n",
    }
    for name, text in files.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    config = load_config(
        str(PROJECT / "mkdocs.yml"),
        docs_dir=str(root / "docs"),
        site_dir=str(root / "site"),
        nav=["index.md"],
        theme="readthedocs",
        plugins=[],
        strict=True,
    )
    build(config)
    return root / "site"


def test_files_and_folders_outside_the_docs_become_pages(tmp_path: Path) -> None:
    built = site(tmp_path, "[All](../examples), [install](../README.md#install) and `[code](../examples)`.")

    home = (built / "index.html").read_text()
    assert 'href="repository/README.md/#install"' in home
    assert "<code>[code](../examples)</code>" in home
    assert 'href="sir.yaml/"' in (built / "repository/examples/index.html").read_text()
    assert "infection_rate" in (built / "repository/examples/sir.yaml/index.html").read_text()
    assert 'href="../../">the manual' in (built / "repository/README.md/index.html").read_text()


@pytest.mark.parametrize("link", ["../examples/absent.yaml", "../README.md#absent", "#absent"])
def test_a_broken_link_fails_the_build(tmp_path: Path, link: str) -> None:
    with pytest.raises(Abort):
        site(tmp_path, f"[Broken]({link})")
