"""Least squares for a stack of VAR samples: windows, bootstrap draws, or just one."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from spillovers.arrays import Array, Flags, diagonal

# A column is collinear when less than this fraction of its length is its own (as in R's lm).
COLLINEAR = 1e-7
# Past this variance inflation, refined normal equations fall behind a QR decomposition.
_INFLATION = 1e8


@dataclass(frozen=True, eq=False)
class Estimates:
    """Estimates with the leading axes of the samples. They are meaningless where `singular`."""

    coefs: Array  # [..., lag, N, N]
    intercept: Array  # [..., N]
    exog_coefs: Array  # [..., N, M]
    resid: Array  # [..., T - p, N]
    sigma: Array  # [..., N, N], divided by rows less regressors
    singular: Flags  # [...], collinear regressors


def lagged(y: Array, lags: int, exog: Array | None = None) -> Array:
    """Regressors [..., T - p, pN + M] of the rows p..T-1: lag 1, ..., lag p, then `exog`."""
    rows = y.shape[-2]
    columns = [y[..., lags - lag : rows - lag, :] for lag in range(1, lags + 1)]
    if exog is not None:
        columns.append(np.broadcast_to(exog, y.shape[:-1] + exog.shape[-1:])[..., lags:, :])
    return np.concatenate(columns or [y[..., :0]], axis=-1)


def fit_var(y: Array, lags: int, constant: bool = True, exog: Array | None = None) -> Estimates:
    """Fit y_t = c + A_1 y_{t-1} + ... + A_p y_{t-p} + G x_t + u_t to each sample [..., T, N].

    Every sample is centred and solved on its own, so no rounding error passes between windows.
    """
    stack, n = y.shape[:-2], y.shape[-1]
    x, target = lagged(y, lags, exog), y[..., lags:, :]
    rows, k = x.shape[-2:]
    x_mean, y_mean = np.zeros((*stack, 1, k)), np.zeros((*stack, 1, n))
    if constant:
        # Measuring from the first row makes a flat column exactly zero.
        average = np.full((1, rows), 1 / rows)
        x_first = x[..., :1, :].copy()
        x -= x_first
        x -= (x_mean := average @ x)
        x_mean, y_mean = x_mean + x_first, average @ target
        target = target - y_mean
    count = int(np.prod(stack))
    beta, resid, singular = _solve(x.reshape(count, rows, k), target.reshape(count, rows, n))
    beta, resid = beta.reshape(*stack, k, n), resid.reshape(*stack, rows, n)
    return Estimates(
        coefs=np.swapaxes(beta[..., : lags * n, :].reshape(*stack, lags, n, n), -1, -2),
        intercept=(y_mean - x_mean @ beta)[..., 0, :],
        exog_coefs=np.swapaxes(beta[..., lags * n :, :], -1, -2),
        resid=resid,
        sigma=np.swapaxes(resid, -1, -2) @ resid / (rows - k - constant),
        singular=singular.reshape(stack),
    )


def _solve(x: Array, y: Array) -> tuple[Array, Array, Flags]:
    """Normal equations with one step of refinement: the accuracy of QR at a third of its cost."""
    count, _, k = x.shape
    singular = np.zeros(count, dtype=bool)
    if k == 0:
        return np.zeros((count, 0, y.shape[-1])), y, singular
    xt = np.swapaxes(x, -1, -2)
    gram = xt @ x
    length = np.sqrt(diagonal(gram))
    length = np.where(length > 0, length, 1)
    scale = length[:, :, None] * length[:, None, :]
    try:
        inverse = np.linalg.inv(gram / scale)
        inflation = diagonal(inverse)
        hard = ~((inflation > 0) & (inflation < _INFLATION)).all(axis=-1)
        inverse[hard] = 0
    except np.linalg.LinAlgError:
        inverse, hard = np.zeros_like(gram), np.ones(count, dtype=bool)
    inverse /= scale
    beta = inverse @ (xt @ y)
    beta += inverse @ (xt @ (y - x @ beta))
    for item in np.flatnonzero(hard):
        q, r = np.linalg.qr(x[item] / length[item])
        singular[item] = not np.abs(np.diag(r)).min() > COLLINEAR
        if not singular[item]:
            beta[item] = solve_triangular(r, q.T @ y[item]) / length[item][:, None]
    return beta, y - x @ beta, singular
