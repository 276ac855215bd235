"""The lessons' links to assignments, which are only text until the assignment is released."""

import re
from urllib.parse import unquote

import nbformat

_NOT_OUT = " (not out yet)"
_LINK = re.compile(
    r"\[(?P<text>[^][]*)\]\((?P<up>(?:\.\./)+)(?:assignments|source|release)/(?P<name>[^/()]+)(?P<rest>[^()]*)\)"
)


def relinked(markdown: str, released: list[str]) -> str:
    """Point links at the edition's assignments, and turn those that would lead nowhere into text.

    >>> relinked("[One](../source/ps1/ps1.ipynb), [Two](../source/ps2/ps2.ipynb)", ["ps1"])
    '[One](../assignments/ps1/ps1.ipynb), Two (not out yet)'
    """

    def link(found: re.Match[str]) -> str:
        if unquote(found["name"]) in released:
            return found.expand(r"[\g<text>](\g<up>assignments/\g<name>\g<rest>)")
        return found["text"] + _NOT_OUT

    return _LINK.sub(link, markdown)


def caught_up(copy: bytes, original: bytes) -> bytes:
    """A student's copy of a lesson, with the links that its original has gained. A cell that they edited is left."""
    if _NOT_OUT.encode() not in copy:
        return copy
    try:
        mine, newer = (nbformat.reads(content.decode(), as_version=4) for content in (copy, original))
        linked = {relinked(cell.source, []): cell.source for cell in newer.cells if _LINK.search(cell.source)}
        before = [cell.source for cell in mine.cells]
        for cell in mine.cells:
            cell.source = linked.get(relinked(cell.source, []), cell.source)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):  # A damaged one should not stop `start`.
        return copy
    return copy if before == [cell.source for cell in mine.cells] else f"{nbformat.writes(mine)}\n".encode()
