"""Runs in LibreOffice's Python, and does in a running Calc what a user would.

A line of JSON comes in, [method of User, arguments], and its result goes out as a line.
"""

import json
import sys
import time

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.task import XJob


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("Calc does not answer")


class Answers(unohelper.Base, XJob):
    """Stands in for the person at the dialogs."""

    def __init__(self, answers, always):
        self.left, self.always, self.shown = list(answers), always, []

    def execute(self, arguments):
        (dialog,) = arguments
        self.shown.append(dialog.Value)
        is_question = dialog.Name not in ("say", "complain")
        return self.left.pop(0) if is_question and self.left else self.always


class User:
    def __init__(self, office):
        self.create = office.ServiceManager.createInstanceWithArguments
        self.desktop = self.create("com.sun.star.frame.Desktop", ())
        self.open("private:factory/scalc")

    def open(self, address):
        self.desktop.loadComponentFromURL(address, "_blank", 0, ())

    def _menu(self):
        settings = self.create("com.sun.star.configuration.ConfigurationProvider", ())
        return settings.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess",
            (PropertyValue(Name="nodepath", Value="/org.openoffice.Office.Addons/AddonUI"),),
        ).getByHierarchicalName("OfficeMenuBar/org.vitalxl")

    def _items(self, menu):
        items = map(menu.Submenu.getByName, sorted(menu.Submenu.ElementNames))
        return {item.Title: item for item in items}

    def labels(self):
        return list(self._items(self._menu()))

    def press(self, labels, answers, always):
        """The item of the installed menu. Gives the dialogs' texts, and the unused answers."""
        item = self._menu()
        for label in labels:
            item = self._items(item)[label]
        service, command = item.URL.removeprefix("service:").split("?")
        user = Answers(answers, always)
        self.create(service, (user,)).trigger(command)
        return user.shown, user.left

    def _cells(self, reference):
        document = self.desktop.CurrentComponent
        if document.NamedRanges.hasByName(reference):
            return document.NamedRanges.getByName(reference).ReferredCells
        sheet, _, address = reference.rpartition("!")
        owner = document.Sheets.getByName(sheet) if sheet else document.Sheets[0]
        return owner.getCellRangeByName(address)

    def values(self, reference):
        return self._cells(reference).getDataArray()

    def formula(self, reference):
        return self._cells(reference).Formula

    def enter(self, reference, text):
        self._cells(reference).getCellByPosition(0, 0).FormulaLocal = text

    def select(self, reference):
        self.desktop.CurrentComponent.CurrentController.select(self._cells(reference))

    def undo(self):
        self.desktop.CurrentComponent.UndoManager.undo()

    def can_undo(self):
        return self.desktop.CurrentComponent.UndoManager.isUndoPossible()

    def choices(self, reference):
        source = self._cells(reference).Validation.getFormula1()
        (cells,) = self.desktop.CurrentComponent.Sheets.getCellRangesByName(source)
        return [text for (text,) in cells.getDataArray()]

    def close_all(self):
        for document in list(self.desktop.Components):
            document.close(True)


if __name__ == "__main__":
    user = User(connect(sys.argv[1]))
    for line in sys.stdin:
        method, arguments = json.loads(line)
        print(json.dumps(getattr(user, method)(*arguments)), flush=True)
    user.close_all()
    user.desktop.terminate()
