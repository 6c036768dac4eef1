"""Runs in LibreOffice's Python: types each line of input into a cell, and prints its value."""

import sys
import time

import uno
from com.sun.star.connection import NoConnectException

local = uno.getComponentContext()
resolver = local.ServiceManager.createInstanceWithContext(
    "com.sun.star.bridge.UnoUrlResolver", local
)
for _ in range(600):
    try:
        office = resolver.resolve(f"uno:pipe,name={sys.argv[1]};urp;StarOffice.ComponentContext")
        break
    except NoConnectException:
        time.sleep(0.1)
desktop = office.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", office)
document = desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())
cell = document.Sheets[0].getCellByPosition(0, 0)
for line in sys.stdin:
    cell.FormulaLocal = line.strip()
    print(repr(cell.Value), flush=True)
document.close(True)
desktop.terminate()
