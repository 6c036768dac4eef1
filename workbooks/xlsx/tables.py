"""Excel tables, and the cells that a reference such as People[pension] stands for."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from model.errors import InputError
from workbooks.xlsx.addresses import Area
from workbooks.xlsx.worksheet import unescape

_PART = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


@dataclass(frozen=True)
class ExcelTable:
    sheet: str
    area: Area
    body: Area
    columns: list[str]
    is_filtered: bool

    @classmethod
    def of(cls, sheet: str, xml: Element) -> "ExcelTable":
        area = Area.parse(xml.attrib["ref"])
        if area is None:
            raise ValueError("a table has no cells")
        top = area.top + int(xml.get("headerRowCount", 1))
        bottom = area.bottom - int(xml.get("totalsRowCount", 0))
        names = [unescape(c.attrib["name"]).casefold() for c in xml.iterfind(".//{*}tableColumn")]
        is_filtered = xml.find(".//{*}filterColumn") is not None
        return cls(sheet, area, area._replace(top=top, bottom=bottom), names, is_filtered)

    def select(self, brackets: str) -> tuple[Area, bool]:
        """The cells that `brackets` pick, and whether only the formula's own row is meant."""
        parts = [part.casefold() for part in _PART.findall(brackets) if part]
        rows = {
            "#all": (self.area.top, self.area.bottom),
            "#headers": (self.area.top, self.body.top - 1),
            "#totals": (self.body.bottom + 1, self.area.bottom),
            **dict.fromkeys(("#data", "#this row"), (self.body.top, self.body.bottom)),
        }
        spans = [rows[part] for part in parts if part in rows] or [rows["#data"]]
        names = [re.sub("'(.)", r"\1", part) for part in parts if part not in rows]
        if not set(names) <= set(self.columns) or any(top > bottom for top, bottom in spans):
            raise InputError(f"its table has no {brackets}")
        places = [self.area.left + self.columns.index(name) for name in names or self.columns]
        area = Area(min(spans)[0], min(places), max(bottom for _, bottom in spans), max(places))
        return area, "#this row" in parts
