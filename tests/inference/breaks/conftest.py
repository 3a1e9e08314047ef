import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def regimes():
    """Simulate a VAR(1) from (rows, coefficients, impact) for each regime; rows count from 0."""

    def simulate(*parts, n=2, seed=0):
        rng, y = np.random.default_rng(seed), [np.zeros(n)]
        for rows, coefs, impact in parts:
            coefs, impact = (m * np.eye(n) if np.isscalar(m) else m for m in (coefs, impact))
            for _ in range(rows):
                y.append(coefs @ y[-1] + impact @ rng.standard_normal(n))
        return pd.DataFrame(y, columns=list("ABCDEFGHIJ"[:n]))

    return simulate


@pytest.fixture
def qu_example(real_data):
    """One of Zhongjun Qu's two example data sets."""

    def read(number):
        path = real_data / "checks" / f"qu_perron_{number}.txt"
        if not path.exists():
            pytest.skip("Qu's example data are not in the data folder")
        values = np.loadtxt(path)
        names = ["y1", "y2", "x1", "x2"][: values.shape[1]]
        return pd.DataFrame(values, range(1, len(values) + 1), names)

    return read
