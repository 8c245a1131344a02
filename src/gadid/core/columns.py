"""The panel's fixed columns, kept apart so that a change to tidying refits nothing by itself."""

COLUMNS = [
    "species",
    "stock",
    "year_class",
    "ssb_t",
    "recruits_thousands",
    "spr0_kg",
    "temperature_c",
    "habitat_km2",
]
