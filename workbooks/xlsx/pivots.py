"""Where a pivot table stands, and which cells it summarises."""

from collections.abc import Collection
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from workbooks.xlsx.addresses import Area, quoted


@dataclass(frozen=True)
class PivotTable:
    """Its cells hold constants, which Excel changes only when the table is refreshed."""

    sheet: str
    area: Area
    sources: list[str]
    """The addresses, defined names and tables in this workbook that it is made from."""

    @classmethod
    def of(
        cls, sheet: str, xml: Element, cache: Element, in_model: Collection[str]
    ) -> "PivotTable":
        """`in_model` are the tables that the workbook's data model may hold."""
        area = Area.parse(next(xml.iterfind("{*}location")).attrib["ref"])
        if area is None:
            raise ValueError("a pivot table has no cells")
        source = next(cache.iterfind("{*}cacheSource"))
        if source.get("type") == "external":
            return cls(sheet, area, list(in_model))
        ranges = [*source.iterfind("{*}worksheetSource"), *source.iterfind(".//{*}rangeSet")]
        return cls(sheet, area, [_reference(each) for each in ranges if not _is_linked(each)])

    def __str__(self) -> str:
        return f"the pivot table at {quoted(self.sheet)}!{self.area}"


def _is_linked(source: Element) -> bool:
    return any(attribute.endswith("}id") for attribute in source.attrib)


def _reference(source: Element) -> str:
    cells, sheet = source.get("name", source.get("ref", "")), source.get("sheet")
    return f"{quoted(sheet)}!{cells}" if sheet else cells
