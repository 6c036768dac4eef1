"""`python -m xlplugin` is the `vitalxl` command."""

from xlplugin._cli import main

raise SystemExit(main())
