"""An .xlsx file as the zip of XML parts that it is, with the links between them."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from urllib.parse import unquote
from xml.etree.ElementTree import Element, SubElement, TreeBuilder, tostring
from xml.parsers import expat

OFFICE_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
CONTENT_TYPES = "[Content_Types].xml"
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


class CannotKeepError(Exception):
    """A write would damage something of the user's. The message says what, where, and what to do."""


@dataclass(frozen=True)
class PartLink:
    """A pointer from one part to another, which the format calls a relationship."""

    id: str
    kind: str  # such as `worksheet` or `comments`
    target: str  # a part's name, unless it is outside the file


class ZipPackage:
    """Holds a file's parts. Only those that were opened for change are written anew."""

    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as source:
            self._parts: dict[str, bytes | Element] = {name: source.read(name) for name in source.namelist()}

    def __iter__(self) -> Iterator[str]:
        return iter([*self._parts])

    def __getitem__(self, part: str) -> bytes:
        content = self._content(part)
        return content if isinstance(content, bytes) else serialise(content)

    def __setitem__(self, part: str, content: bytes) -> None:
        self._parts[part] = content

    def xml(self, part: str) -> Element:
        """Gives the part's root, to be changed in place."""
        content = self._parts[part] = self.peek(part)
        return content

    def peek(self, part: str) -> Element:
        """Gives the part's root, and leaves the part as it is."""
        content = self._content(part)
        try:
            return parse(content) if isinstance(content, bytes) else content
        except expat.ExpatError as error:
            raise _damaged(part) from error

    def keep(self, part: str, root: Element) -> None:
        """Saves a root that was peeked at and then changed."""
        self._parts[part] = root

    def may_mention(self, part: str, word: str) -> bool:
        """Says cheaply, in any case of letters, whether a part is worth parsing."""
        content = self._parts[part]
        return not isinstance(content, bytes) or word.lower().encode() in content.lower()

    def links(self, part: str, kind: str | None = None) -> list[PartLink]:
        if _links_part(part) not in self._parts:
            return []
        found = [
            PartLink(link.attrib["Id"], link.attrib["Type"].rpartition("/")[2], self._resolve(part, link))
            for link in self.peek(_links_part(part))
        ]
        return [link for link in found if kind in (None, link.kind)]

    def add(self, owner: str, kind: str, name: str, content_type: str, content: bytes) -> PartLink:
        """Adds a part and links it from its owner. The name has `{}` where a number makes it unique."""
        taken = {part.lower() for part in self._parts}
        part = next(name.format(n) for n in count(1) if name.format(n).lower() not in taken)
        self._parts[part] = content
        self._forget_type(part)
        SubElement(self.xml(CONTENT_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)
        self._parts.setdefault(_links_part(owner), NO_LINKS)
        ids = {link.id for link in self.links(owner)}
        link = PartLink(next(f"rId{n}" for n in count(1) if f"rId{n}" not in ids), kind, part)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        SubElement(
            self.xml(_links_part(owner)), "Relationship", Id=link.id, Type=f"{OFFICE_LINKS}/{kind}", Target=target
        )
        return link

    def unlink(self, owner: str, ids: set[str]) -> None:
        if ids:
            links = self.xml(_links_part(owner))
            links[:] = [link for link in links if link.get("Id") not in ids]

    def remove(self, owner: str, link: PartLink) -> None:
        """Removes a part that only its owner links to."""
        self.unlink(owner, {link.id})
        self._forget_type(link.target)
        del self._parts[link.target]
        self._parts.pop(_links_part(link.target), None)

    def saved(self) -> bytes:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as target:
            for part in self:
                target.writestr(part, self[part])
        return content.getvalue()

    def _content(self, part: str) -> bytes | Element:
        if part not in self._parts:
            raise _damaged(part)
        return self._parts[part]

    def _forget_type(self, part: str) -> None:
        types = self.xml(CONTENT_TYPES)
        types[:] = [entry for entry in types if entry.get("PartName", "").lower() != f"/{part}".lower()]

    def _resolve(self, owner: str, link: Element) -> str:
        target = link.get("Target", "")
        if link.get("TargetMode") == "External":
            return target
        path = posixpath.normpath(posixpath.join("/", posixpath.dirname(owner), target)).lstrip("/")
        if path in self._parts:
            return path
        return next((part for part in self._parts if part.lower() == unquote(path).lower()), path)


def parse(xml: bytes) -> Element:
    """Parses XML and leaves its prefixes as they are spelled, since Excel refers to them by name.

    Only the spreadsheet's own tags lose theirs, so that they are found whichever program wrote them.
    """
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    is_whole = True
    parser.Parse(xml, is_whole)
    root = builder.close()
    prefix = root.tag.rpartition(":")[0]
    if prefix and "xmlns" not in root.attrib and "/drawing" not in (namespace := root.attrib[f"xmlns:{prefix}"]):
        _remove_prefix(root, prefix)
        root.set("xmlns", namespace)
    return root


def _remove_prefix(element: Element, prefix: str) -> None:
    if "xmlns" not in element.attrib:  # below this, a tag with no prefix means something else
        element.tag = element.tag.removeprefix(f"{prefix}:")
        for child in element:
            _remove_prefix(child, prefix)


def serialise(root: Element) -> bytes:
    # A parser would read a bare carriage return as a line feed.
    return (DECLARATION + tostring(root, encoding="unicode").replace("\r", "&#13;")).encode()


def tag(element: Element) -> str:
    """Gives an element's name without its prefix."""
    return element.tag.rpartition(":")[2]


def link_id(element: Element) -> str | None:
    return next((value for name, value in element.items() if name.endswith(":id")), None)


def linking_to(link: PartLink) -> dict[str, str]:
    """Gives the attributes by which an element follows a link."""
    return {"xmlns:r": OFFICE_LINKS, "r:id": link.id}


def _damaged(part: str) -> CannotKeepError:
    return CannotKeepError(
        f"A piece of the file ({part}) is missing or damaged. Open it in a spreadsheet program and save it again."
    )


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
