"""The part of `moved` for the commands and settings."""

MOVED: dict[str, list[str]] = {
    "advice.settings": ["settings.advice"],
    "advice_result": ["api.advise"],
    "cli": ["cli.analyses", "cli.workflow", "cli.commands", "compat.command_functions"],
    "cli.advise": ["compat.command_functions"],
    "cli.direct": ["cli.analyses", "compat.command_functions"],
    "cli.forecast": ["compat.command_functions"],
    "cli.options": ["cli.flags", "compat.command_functions"],
    "cli.printing": ["compat.command_functions"],
    "cli.workflow": ["compat.command_functions"],
    "everyday": ["api.calls", "api.read", "api.fit", "api.forecast", "api.advise"],
    "fitting.settings": ["settings.fitting", "compat.setting_lists"],
    "forecast_result": ["api.forecast"],
    "intake.options": ["settings.values", "settings.fitting"],
    "result": ["api.fit"],
}
