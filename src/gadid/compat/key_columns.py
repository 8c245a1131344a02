"""What `verify` watched, as the releases listed it: by table, its labels, estimate and spread."""

from gadid.report.watched_estimates import watched_in

_TABLES = [
    *("cod/single_stock", "cod/mixed_models", "cod/parameters", "cod/alpha", "comparison/joint"),
    *("plankton/model_selection", "eggs/production", "barents/biomass", "forecast/skill"),
    *("forecast/conditional_skill", "profiles/proxy"),
]
KEY_COLUMNS = {table.partition("/")[2]: watched_in(table)[0][:3] for table in _TABLES}
