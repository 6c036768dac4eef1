"""The house style: how each kind of cell looks."""

from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY = "1F3864"
_HAIR = Side(style="thin", color="D9D9D9")
STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "title": {"font": Font(name="Calibri", size=16, bold=True, color=NAVY)},
    "note": {"font": Font(name="Calibri", size=10, italic=True, color="595959")},
    "aside": {
        "font": Font(name="Calibri", size=10, italic=True, color="595959"),
        "alignment": Alignment(horizontal="left", indent=1),
    },
    "name": {
        "font": Font(name="Consolas", size=9, color="595959"),
        "alignment": Alignment(horizontal="left", indent=1),
    },
    "column name": {
        "font": Font(name="Consolas", size=9, color="595959"),
        "alignment": Alignment(horizontal="right"),
    },
    "section": {"font": Font(name="Calibri", size=12, bold=True, color=NAVY)},
    "label": {
        "font": Font(name="Calibri", size=11, bold=True),
        "alignment": Alignment(horizontal="right"),
    },
    "caption": {"alignment": Alignment(horizontal="left", indent=1)},
    "left": {"alignment": Alignment(horizontal="left")},
    "right": {"alignment": Alignment(horizontal="right")},
    "prose": {"alignment": Alignment(wrap_text=True, vertical="top", horizontal="left", indent=1)},
    "figure": {"alignment": Alignment(horizontal="right", vertical="top")},
    "header": {
        "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor=NAVY),
        "border": Border(left=Side(style="thin", color="FFFFFF")),
        "alignment": Alignment(horizontal="right", vertical="center", wrap_text=True),
    },
    "input": {
        "font": Font(name="Calibri", size=11, color="0000C0"),
        "fill": PatternFill("solid", fgColor="FFF8DC"),
        "border": Border(_HAIR, _HAIR, _HAIR, _HAIR),
        "alignment": Alignment(horizontal="right"),
    },
}
STYLES["heading"] = STYLES["header"] | {
    "alignment": Alignment(horizontal="left", vertical="center", indent=1)
}
STYLES["text input"] = STYLES["input"] | STYLES["caption"]
STYLES["long aside"] = STYLES["aside"] | STYLES["prose"]
