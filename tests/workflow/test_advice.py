"""Target `advice`, on a user's own stock at age."""

import numpy as np
import pandas as pd
import pytest
from helpers import gadid
from stocks_at_age import advised, at_age


@pytest.mark.built
def test_a_run_gives_the_command_s_numbers_and_reports_them(tmp_path):
    table = at_age(slope=-0.4).assign(stock="<b>north</b>")
    table.to_csv(tmp_path / "ages.csv", index=False)
    (tmp_path / "config").mkdir()
    settings = "advice: {draws: 100, f_grid: [0, 1.6, 0.1], warming: [2]}"
    (tmp_path / "config/config.yaml").write_text(settings)
    gadid(tmp_path, "run", "--data", "ages.csv", "--fbar", "3-5", "--b-lim", "15000")
    built = pd.read_csv(tmp_path / "results/ages/advice/tables/reference_points.csv")
    expected = advised(tmp_path / "ages.csv", b_lim=15_000, warming=2).reference_points
    columns = expected.select_dtypes("number").columns
    np.testing.assert_allclose(built[columns], expected[columns], rtol=1e-6)
    report = (tmp_path / "results/ages/report.html").read_text()
    assert "F_MSY lower" in report and "<b>north" not in report
