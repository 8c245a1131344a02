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
# This goes before the header of each other numeric column of a user's table, so that none can take
# the name of one of gadid's own.
OTHER = "other: "
# The same for each other column of text, which a formula may use as a factor.
LABEL = "label: "
# The species of stocks whose table names none.
NO_SPECIES = "stocks"
