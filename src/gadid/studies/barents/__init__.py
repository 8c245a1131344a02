"""State-space life-cycle models of Barents Sea cod and haddock: Bellier (2022)."""
