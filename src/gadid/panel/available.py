"""What a species' data hold. It needs no pandas, so that a run can be planned without it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Available:
    """What one species' data hold."""

    stocks: int
    temperature: bool = True
    habitat: bool = True
    spr: bool = True
    regions: bool = True
