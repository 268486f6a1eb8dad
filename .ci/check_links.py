"""Checks that the manual's links, anchors and cited paths lead somewhere.

It reads every Markdown file that git tracks, and looks for paths under docs/ in all other tracked
files. Every page under docs/ must also be listed in the index. Links to other sites are not tried.

Usage: check_links.py, from the root of the repository
"""

import posixpath
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import pairwise
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

INDEX = "docs/README.md"
# Examples may name what a command writes into the repository's folders.
GENERATED = {"fuzz/artifacts", "fuzz/corpus"}

HTML_LINK = re.compile(r"""\b(?:href|src)=["']([^"']+)""")
HTML_ANCHOR = re.compile(r"""<a\s+(?:id|name)=["']([^"']+)""")
PATH = re.compile(r"(?<![\w./-])[\w.-]+/[\w./*-]*(?:#[\w-]+)?")
# In a cited path, a word in capitals such as NAME stands for any text.
PLACEHOLDER = re.compile(r"\b[A-Z]+\b")


@dataclass
class Page:
    """What a Markdown file offers and what it refers to. A link comes with its block's line."""

    anchors: set[str] = field(default_factory=set)
    links: list[tuple[int, str]] = field(default_factory=list)
    texts: list[tuple[int, str]] = field(default_factory=list)

    def add_heading(self, title: str) -> None:
        """Adds the anchor that GitHub gives a heading, numbered if the title is a repeat."""
        anchor = plain = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
        repeats = 0
        while anchor in self.anchors:
            repeats += 1
            anchor = f"{plain}-{repeats}"
        self.anchors.add(anchor)


def read_page(path: str) -> Page:
    """Parses a Markdown file."""
    page = Page()
    blocks = MarkdownIt().enable("table").parse(Path(path).read_text(encoding="utf-8"))
    for opening, block in pairwise(blocks):
        if opening.type == "heading_open":
            words = [t.content for t in block.children or [] if t.type in ("text", "code_inline")]
            page.add_heading("".join(words))
    line = 1
    for block in blocks:
        line = block.map[0] + 1 if block.map else line
        for token in block.children or [block]:
            if token.type in ("link_open", "image"):
                page.links.append((line, str(token.attrs.get("href", token.attrs.get("src")))))
            elif token.type in ("html_block", "html_inline"):
                page.links += [(line, link) for link in HTML_LINK.findall(token.content)]
                page.anchors.update(HTML_ANCHOR.findall(token.content))
            else:
                page.texts.append((line, token.content))
    return page


def resolve(source: str, path: str) -> str:
    """Where a link's path leads, from the root of the repository."""
    if not path:
        return source
    joined = posixpath.join(posixpath.dirname(source), unquote(path))
    return posixpath.normpath(joined).lstrip("/")


class Repository:
    """The tracked files. Untracked ones do not count, since a fresh clone would lack them."""

    def __init__(self) -> None:
        """Lists the files and parses the pages."""
        listed = subprocess.check_output(["git", "ls-files", "-z"], encoding="utf-8").split("\0")
        self.files = [file for file in listed if Path(file).is_file()]
        self.folders = {str(folder) for f in self.files for folder in PurePosixPath(f).parents}
        self.paths = self.folders.union(self.files)
        self.pages = {file: read_page(file) for file in self.files if file.endswith(".md")}

    def lacks_anchor(self, path: str, anchor: str) -> bool:
        """Whether `path` is a page with no such anchor."""
        return bool(anchor) and path in self.pages and anchor not in self.pages[path].anchors

    def link_faults(self, source: str, link: str) -> Iterator[str]:
        """What is wrong with a link or an image in the page `source`."""
        url = urlsplit(link)
        if url.scheme or url.netloc:
            return
        target = resolve(source, url.path)
        if target not in self.paths:
            yield f"the link {link} leads to {target}, which git does not track"
        elif self.lacks_anchor(target, unquote(url.fragment)):
            yield f"the link {link} names a heading that {target} does not have"

    def citation_faults(self, text: str, roots: set[str]) -> Iterator[str]:
        """What is wrong with the paths in `text` that begin with one of the folders `roots`."""
        for cited in PATH.findall(text):
            path, _, anchor = cited.partition("#")
            path = path.rstrip("./")
            if cited.split("/")[0] not in roots or path in GENERATED:
                continue
            pattern = PLACEHOLDER.sub("*", path) if "README" not in path else path
            if not any(fnmatchcase(known, pattern) for known in self.paths):
                yield f"{path} is cited, but git does not track it"
            elif self.lacks_anchor(path, anchor):
                yield f"{cited} names a heading that {path} does not have"

    def page_faults(self) -> Iterator[str]:
        """What is wrong in the Markdown files."""
        roots = {folder for folder in self.folders if "/" not in folder} - {"."}
        for source, page in self.pages.items():
            for line, link in page.links:
                yield from (f"{source}:{line}: {f}" for f in self.link_faults(source, link))
            for line, text in page.texts:
                yield from (f"{source}:{line}: {f}" for f in self.citation_faults(text, roots))

    def source_faults(self) -> Iterator[str]:
        """What is wrong with the pages that other files cite."""
        for source in self.files:
            if source not in self.pages:
                lines = Path(source).read_text(encoding="utf-8", errors="replace").split("\n")
                for line, text in enumerate(lines, 1):
                    if "docs/" in text:
                        for fault in self.citation_faults(text, {"docs"}):
                            yield f"{source}:{line}: {fault}"

    def index_faults(self) -> Iterator[str]:
        """The pages that the index leaves out."""
        links = self.pages.get(INDEX, Page()).links
        listed = {INDEX} | {resolve(INDEX, urlsplit(link).path) for _, link in links}
        for page in self.pages:
            if page.startswith("docs/") and page not in listed:
                yield f"{page} is not listed in {INDEX}"


if __name__ == "__main__":
    repository = Repository()
    found = [*repository.page_faults(), *repository.source_faults(), *repository.index_faults()]
    sys.exit("\n".join(found) or None)
