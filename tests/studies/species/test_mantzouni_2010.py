"""The real data, built from the mirror, against the reference panel and the paper's tables."""

import numpy as np
import pandas as pd


def test_the_panel_equals_the_reference(paper, reference_panel):
    panel = pd.read_parquet(paper / "results/paper/data/panel.parquet")
    assert list(panel)[:8] == list(reference_panel)
    exact = ["species", "stock", "year_class", "ssb_t", "recruits_thousands"]
    pd.testing.assert_frame_equal(panel[exact], reference_panel[exact], rtol=1e-9)
    np.testing.assert_allclose(panel.spr0_kg, reference_panel.spr0_kg, rtol=0.01)
    np.testing.assert_allclose(panel.surface_temperature_c, reference_panel.temperature_c, atol=0.2)


def test_table_1_areas(paper):
    ratios = pd.read_csv(paper / "results/paper/data/habitat.csv").ratio.dropna()
    assert len(ratios) == 21
    assert ratios.between(0.85, 1.15).sum() >= 15
