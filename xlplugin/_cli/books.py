"""build, recalc and share."""

import sys
from argparse import Namespace

from xlplugin._actions import books
from xlplugin._actions.outcome import Outcome
from xlplugin._cli import console


def build(options: Namespace) -> int:
    outcome = books.build(
        options.names, options.out, _contents(options), options.fit, options.force
    )
    if not sys.stdout.isatty():
        print(*outcome.written, sep="\n")
    return _told(outcome)


def recalc(options: Namespace) -> int:
    profile = None
    if options.engine == "libreoffice":
        from xlplugin._hosts.calc.install import scratch_profile

        profile = scratch_profile
    return _told(
        books.recalc(options.book, options.out, _contents(options), profile, options.force)
    )


def share(options: Namespace) -> int:
    from xlplugin._actions import sharing

    if options.undo:
        return _told(sharing.undo(options.book, options.out, options.force))
    return _told(sharing.share(options.book, options.out, options.values, options.force))


def _contents(options: Namespace) -> books.Contents:
    return books.Contents(dict(options.set), options.data, console.inputs(options))


def _told(outcome: Outcome) -> int:
    console.show_written(outcome.written)
    console.say_account(outcome.account)
    for line in (*outcome.remarks, *outcome.faults):
        console.say(line)
    return int(bool(outcome.faults))
