"""The last touches to `--help`, which are put off until someone asks for it."""

from typing import Any

from typer.core import TyperCommand, TyperGroup


class Program(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _untype_switches(self.get_params(ctx))
        super().format_help(ctx, formatter)


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _untype_switches(self.get_params(ctx))
        _list_choices(self.params, self.name)
        super().format_help(ctx, formatter)


def _untype_switches(flags: list[Any]) -> None:
    """Typer would print <bool> after each, as if it took a value."""
    for flag in flags:
        if getattr(flag, "is_flag", False):
            flag.metavar = ""


def _list_choices(flags: list[Any], command: str | None) -> None:
    """Those that live with the code that uses them, and not in the settings."""
    for flag in flags:
        if flag.name == "curve" and command != "hierarchy":
            from gadid.models.curves import FORMS

            flag.help += f" The curves: {', '.join(FORMS)}."
        elif flag.name == "column":
            from gadid.intake.options import AT_AGE_ROLES, ROLES

            is_at_age = command == "advise"
            roles = ["stock", "year", "temperature", *AT_AGE_ROLES] if is_at_age else ROLES
            flag.help += f" The roles: {', '.join(roles)}."
