"""A MkDocs hook that makes links to files outside docs/ work in the site.

Pages link to examples and sources by relative paths, which GitHub follows as they are. For the site, each such file or
folder becomes a page under repository/, and the link is pointed at that page. A link to a file that does not exist is
left alone, so that MkDocs reports it.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from pygments.lexers import find_lexer_class_for_filename

# Code is matched too, so that text in it which looks like a link is passed over.
CODE_OR_LINK = re.compile(r"```.*?```|`[^`\n]*`|\]\((?P<path>[^\s:#()]+)(?P<anchor>#[^\s()]*)?\)", re.DOTALL)
NOT_SEARCHED = "---\nsearch: {exclude: true}\n---\n"
BUILD_FOLDERS = {"target", "node_modules", "__pycache__"}


class RepositoryPages:
    """Rewrites links, and collects the files outside docs/ that they lead to."""

    def __init__(self, docs: Path) -> None:
        self.docs = docs
        self.root = docs.parent
        self.linked: list[Path] = []

    def uri(self, path: Path) -> str:
        """Where a file or folder of the repository stands in the site."""
        if path.is_relative_to(self.docs):
            return path.relative_to(self.docs).as_posix()
        # Web servers often hide names that start with a dot.
        name = "/".join(part.lstrip(".") for part in path.relative_to(self.root).parts)
        return f"repository/{name}/index.md"

    def relink(self, markdown: str, source: Path) -> str:
        """Turns links that count from the source's folder into links that count from its page."""

        def replace(match: re.Match[str]) -> str:
            if not match["path"]:
                return match[0]
            target = ((source if source.is_dir() else source.parent) / match["path"]).resolve()
            if not target.is_relative_to(self.docs):
                if not target.exists() or self.root not in target.parents:
                    return match[0]
                if target not in self.linked:
                    self.linked.append(target)
            link = posixpath.relpath(self.uri(target), posixpath.dirname(self.uri(source)) or ".")
            return f"]({link}{match['anchor'] or ''})"

        return CODE_OR_LINK.sub(replace, markdown)

    def page(self, path: Path) -> str:
        """The Markdown that shows a folder as a list, a Markdown file as itself, and any other file as code."""
        heading = f"{NOT_SEARCHED}# {path.relative_to(self.root).as_posix()}\n\n"
        if path.is_dir():
            names = sorted(each.name for each in path.iterdir() if each.name not in BUILD_FOLDERS)
            return heading + self.relink("".join(f"- [{name}]({name})\n" for name in names if name[0] != "."), path)
        text = path.read_text("utf-8")
        if path.suffix == ".md":
            return self.relink(text, path)
        lexer = find_lexer_class_for_filename(path.name)
        return f"{heading}``````{lexer.aliases[0] if lexer else 'text'}\n{text.rstrip()}\n``````\n"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = RepositoryPages(Path(config.docs_dir).resolve())
    for file in files.documentation_pages():
        file.content_string = pages.relink(file.content_string, pages.docs / file.src_uri)
    # The list grows while it is read, because these pages have links too.
    for path in pages.linked:
        content = pages.page(path)
        files.append(File.generated(config, pages.uri(path), content=content, inclusion=InclusionLevel.NOT_IN_NAV))
    return files
