"""The part of `moved` for the advice, the forecasts and the everyday fit."""

MOVED: dict[str, list[str]] = {
    "advice.analysis": ["advice.stock_tables"],
    "advice.simulation": ["advice.population", "compat.red_noise"],
    "advice.warming": ["compat.warming_paths"],
    "forecast.baselines": ["compat.table_baselines"],
    "forecast.outlook": ["compat.outlooks"],
    "forecast.rolling": ["compat.outlooks"],
}
