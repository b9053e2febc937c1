"""What a workbook's XML says, and openpyxl's streaming reader does not."""

import posixpath
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

from supremum.files.table import FileError
from supremum.files.values import optional

_WORKBOOK_TYPE = re.compile(r"(spreadsheetml|ms-excel)\.(sheet|template)\..*main\+xml")
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"
_TAG = rb"<(?:\w{1,20}:)?%b(?=[\s>/])"
_ATTRIBUTE = re.compile(r"""\s(\w+)\s*=\s*["']([^"']*)""")
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_TRUE, _FALSE = ("1", "true"), ("0", "false")

Ranges = dict[int, dict[int, tuple[int, int]]]  # by first row and column, the last row and column


class Layout(NamedTuple):
    """What a sheet holds besides its cells. Rows count from 1, and columns from 0."""

    has_formulas: bool
    merged: Ranges
    arrays: Ranges  # the cells that one formula fills
    hidden_rows: list[int]
    hidden_columns: list[range]
    conditional_formats: list[str]  # the number formats that its rules may apply


class Archive:
    """The parts of a workbook.

    By ECMA-376, the content types name the workbook's part. That gives each sheet the id of a
    relationship, whose target is the sheet's part.
    """

    def __init__(self, parts: zipfile.ZipFile) -> None:
        """Refuse an archive that openpyxl cannot read, and name its format."""
        self._parts, names = parts, parts.namelist()
        if "xl/workbook.bin" in names:
            raise FileError("the file is a binary workbook (.xlsb); save it as .xlsx")
        if not any(name.startswith("xl/") and name.endswith(".xml") for name in names):
            raise FileError("the file is a zip archive but no .xlsx workbook; save it as one")
        types = self._elements("[Content_Types].xml", "Override")
        books = (part["PartName"] for part in types if _WORKBOOK_TYPE.search(part["ContentType"]))
        self._book = next(books, "xl/workbook.xml").lstrip("/")
        if _STRICT in parts.read(self._book):
            raise FileError("the workbook is in Strict Open XML; save it as an ordinary .xlsx")
        # openpyxl reports fullCalcOnLoad even where the file does not set it.
        settings = next(iter(self._elements(self._book, "calcPr")), {})
        is_manual = settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE
        self.may_be_stale = is_manual or settings.get("calcCompleted") in _FALSE
        self.is_uncalculated = self.may_be_stale or settings.get("fullCalcOnLoad") in _TRUE

    def layout(self, title: str) -> Layout:
        """Return the layout of a sheet."""
        folder, name = posixpath.split(self._book)
        links = self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        sheets = self._elements(self._book, "sheet")
        target = targets[next(s["id"] for s in sheets if s["name"] == title and s.get("id"))]
        source = self._parts.read(posixpath.normpath(posixpath.join(folder, target)).lstrip("/"))
        rows, columns = (
            [tag for tag in _tags(source, name, b"hidden") if tag.get("hidden") in _TRUE]
            for name in (b"row", b"col")
        )
        return Layout(
            has_formulas=bool(re.search(_TAG % b"f", source)),
            merged=_ranges(_tags(source, b"mergeCell", b"ref")),
            arrays=_ranges([f for f in _tags(source, b"f", b"ref") if f.get("t") != "shared"]),
            hidden_rows=[int(row["r"]) for row in rows if row.get("r", "").isdecimal()],
            hidden_columns=[range(int(c["min"]) - 1, int(c["max"])) for c in columns],
            conditional_formats=self._conditional_formats(source),
        )

    def _conditional_formats(self, source: bytes) -> list[str]:
        used = {rule.get("dxfId") for rule in _tags(source, b"cfRule", b"dxfId")}
        if not used or "xl/styles.xml" not in self._parts.namelist():
            return []
        styles = ElementTree.fromstring(self._parts.read("xl/styles.xml")).iterfind(".//{*}dxf")
        found = (style.find("{*}numFmt") for k, style in enumerate(styles) if str(k) in used)
        return [element.get("formatCode", "") for element in found if element is not None]

    def _elements(self, path: str, tag: str) -> list[dict[str, str]]:
        found = ElementTree.fromstring(self._parts.read(path)).iterfind(f".//{{*}}{tag}")
        return [{key.rpartition("}")[2]: value for key, value in e.items()} for e in found]


def _tags(source: bytes, name: bytes, having: bytes) -> list[dict[str, str]]:
    """Return the attributes of some tags. A sheet is too large to be parsed once more."""
    found = re.findall(_TAG % name + rb"[^<>]*", source) if having in source else []
    return [dict(_ATTRIBUTE.findall(t.decode(errors="replace"))) for t in found if having in t]


def _ranges(tags: list[dict[str, str]]) -> Ranges:
    place = optional("openpyxl.utils", "workbooks").column_index_from_string
    found: Ranges = {}
    for corners in filter(None, (_RANGE.fullmatch(tag.get("ref", "")) for tag in tags)):
        left, first, right, last = corners.groups()
        found.setdefault(int(first), {})[place(left) - 1] = int(last), place(right)
    return found
