"""The stocks at age that dataset `recent` sets reference points for."""

from typing import Any

from gadid.settings.declaration import REQUIRED, Group, setting


class Assessment(Group):
    species: str = setting(REQUIRED, "In lower case.")
    name: str = setting(REQUIRED, "The label in figures.")
    id: str = setting(REQUIRED, "The stock's name in its source.")
    temperature_of: str = setting(
        None, "The stock whose temperature it takes, if its own code is not in stocks.csv."
    )
    recruit_age: int = setting(None, "Leave out younger ages.", minimum=0)


def _stock(species: str, name: str, source_id: str, **more: Any) -> dict[str, Any]:
    return {"species": species, "name": name, "id": source_id, **more}


ASSESSMENTS = {
    "cod-arct": _stock("cod", "Northeast Arctic cod", "cod.27.1-2"),
    "cod-coas": _stock("cod", "Norwegian Coastal cod", "cod.27.1-2coastN"),
    "cod-2224": _stock("cod", "W Baltic cod", "cod.27.22-24"),
    "cod-2532": _stock("cod", "E Baltic cod", "cod.27.24-32"),
    "cod-347d": _stock("cod", "North Sea cod", "cod.27.47d20"),
    "cod-iceg": _stock("cod", "Iceland cod", "cod.27.5a"),
    "cod-farp": _stock("cod", "Faroe Plateau cod", "cod.27.5b1"),
    "codvia": _stock("cod", "West of Scotland cod", "cod.27.6a"),
    "cod-7ek": _stock("cod", "Celtic Sea cod", "cod.27.7e-k"),
    "cod.21.1": _stock("cod", "West Greenland inshore cod", "cod.21.1"),
    "cod.2127.1f14": _stock("cod", "East Greenland cod", "cod.2127.1f14"),
    "codgb": _stock("cod", "Georges Bank cod", "georges_bank"),
    "codgom": _stock("cod", "Gulf of Maine cod", "gulf_of_maine"),
    "cod2j3kl": _stock("cod", "N Newfoundland cod", "nafo_2j3kl"),
    # The Grand Banks files have no weights at age 2.
    "cod3no": _stock("cod", "Grand Banks cod", "nafo_3no", recruit_age=3),
    "cod3m": _stock("cod", "Flemish Cap cod", "nafo_3m_2015"),
    "had-arct": _stock("haddock", "Northeast Arctic haddock", "had.27.1-2"),
    "had-34": _stock("haddock", "North Sea haddock", "had.27.46a20"),
    "had-iceg": _stock("haddock", "Iceland haddock", "had.27.5a"),
    "had-faro": _stock("haddock", "Faroe haddock", "had.27.5b"),
    "had-rock": _stock("haddock", "Rockall haddock", "had.27.6b"),
    "had.27.7a": _stock("haddock", "Irish Sea haddock", "had.27.7a", temperature_of="codviia"),
    "had.27.7b-k": _stock("haddock", "Celtic Sea haddock", "had.27.7b-k"),
}
