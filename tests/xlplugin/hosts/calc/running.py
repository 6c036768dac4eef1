"""A Calc that keeps running, and a user to work in it."""

import json
import os
import signal
import subprocess
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from workbooks import office


class User:
    """The methods of menu_user.User, which runs in LibreOffice's Python."""

    def __init__(self, control):
        self._control = control

    def _call(self, method, *arguments):
        print(json.dumps([method, arguments], default=str), file=self._control.stdin, flush=True)
        return json.loads(self._control.stdout.readline())

    def __getattr__(self, method):
        return partial(self._call, method)

    def press(self, labels, *answers, always=""):
        """An item of the menu, such as "New > parity". Gives the text of its dialogs.

        They get `answers` in turn, and then `always`. Blank is Cancel.
        """
        shown, unused = self._call("press", labels.split(" > "), answers, always)
        assert unused == [], shown
        return "\n".join(shown)

    def value(self, reference):
        return self.values(reference)[0][0]


@contextmanager
def running(profile):
    program = office.find().resolve().parent
    python = next(path for path in (program / "python", Path("/usr/bin/python3")) if path.exists())
    pipe, environment = f"vitalxl{os.getpid()}", office.environment()
    flags = ["--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    script = [python, Path(__file__).with_name("menu_user.py"), pipe]
    with (
        subprocess.Popen(
            [*office.command("soffice", profile), *flags], env=environment, start_new_session=True
        ) as soffice,
        subprocess.Popen(
            script, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as control,
    ):
        try:
            yield User(control)
            control.stdin.close()
            soffice.wait(60)
        finally:
            if soffice.poll() is None:
                os.killpg(soffice.pid, signal.SIGKILL)
                (profile / ".lock").unlink(missing_ok=True)
