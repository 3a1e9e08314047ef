"""The manual names the flags that the commands have, and no others."""

import re
from pathlib import Path

import typer.main

from spillovers.cli.main import app


def flags(command):
    own = {flag for item in command.params for flag in item.secondary_opts or item.opts}
    return own.union(*map(flags, getattr(command, "commands", {}).values()))


def test_the_manual_and_the_program_have_the_same_flags():
    manual = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
    real = {flag for flag in flags(typer.main.get_command(app)) if flag.startswith("--")}
    assert set(re.findall(r"--[a-z][a-z-]+", manual)) == real | {"--help"}
