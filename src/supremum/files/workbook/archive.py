"""What a workbook's XML says, and openpyxl's streaming reader does not."""

import posixpath
import re
import zipfile
from xml.etree import ElementTree

from supremum.files.values import optional

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_WORKBOOK_TYPE = re.compile(r"(spreadsheetml|ms-excel)\.(sheet|template)\..*main\+xml")

Merged = dict[int, dict[int, tuple[int, int]]]


def sheet_path(archive: zipfile.ZipFile, title: str) -> str:
    """Return the path of a sheet's XML in the archive, which openpyxl keeps private.

    By ECMA-376, the content types name the workbook's part. That gives each sheet the id of a
    relationship, whose target is the sheet's part.
    """

    def elements(path: str, tag: str) -> list[dict[str, str]]:
        found = ElementTree.fromstring(archive.read(path)).iterfind(f".//{{*}}{tag}")
        return [{key.rpartition("}")[2]: value for key, value in e.items()} for e in found]

    parts = elements("[Content_Types].xml", "Override")
    books = (part["PartName"] for part in parts if _WORKBOOK_TYPE.search(part["ContentType"]))
    book = next(books, "xl/workbook.xml").lstrip("/")
    folder, name = posixpath.split(book)
    links = elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheet = next(s for s in elements(book, "sheet") if s["name"] == title and s.get("id"))
    return posixpath.normpath(posixpath.join(folder, targets[sheet["id"]])).lstrip("/")


def merged_cells(source: bytes) -> Merged:
    """Return, by first row and column, the last row and column of each range of merged cells."""
    place = optional("openpyxl.utils", "workbooks").column_index_from_string
    found: Merged = {}
    for left, first, right, last in _MERGED.findall(source):
        found.setdefault(int(first), {})[place(left.decode()) - 1] = (
            int(last),
            place(right.decode()),
        )
    return found
