"""Caveats that follow the data into every table, fit and figure made from it.

A table carries them in its `note` column, a fit in its `note` attribute.
"""

SEPARATOR = " | "
SIMULATED = "SIMULATED DATA"
NOT_CONVERGED = "NOT CONVERGED"
ONLY_RECRUITMENT = "Only recruitment responds to warming here: growth, maturity and M do not"


def is_warning(note: str) -> bool:
    """Whether a reader must not miss this note."""
    return note.startswith((SIMULATED, NOT_CONVERGED))


def split(text: str) -> list[str]:
    return [note for note in text.split(SEPARATOR) if note]
