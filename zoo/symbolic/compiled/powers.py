"""Powers of whole rows, by an exponential and a logarithm that the compiler can vectorise. The library's do not."""

import numpy as np

from zoo.symbolic.compiled.jit import exact

_LN2_HIGH, _LN2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
# Added to a small number, this leaves it, rounded, in the lowest bits.
_SHIFT = 1.5 * 2.0**52
_ROOT_HALF_BITS, _SHIFT_BITS = 0x3FE6A09E667F3BCD, 0x4338000000000000


@exact
def log_row(source: np.ndarray, a: int, target: np.ndarray, out: int) -> None:
    """Write a row's logarithms: NaN below zero, and at zero so low a number that its powers vanish or overflow."""
    a, out = np.uint64(a), np.uint64(out)  # type: ignore[assignment]
    for k in range(source.shape[1]):
        x = source[a, k]
        bits = np.float64(x).view(np.int64)
        exponent = (bits - _ROOT_HALF_BITS) >> 52
        m = np.int64(bits - (exponent << 52)).view(np.float64)
        n = np.int64(exponent + _SHIFT_BITS).view(np.float64) - _SHIFT
        s = (m - 1) / (m + 1)
        z = s * s
        odd = 1 / 11 + z * (1 / 13 + z * (1 / 15 + z * (1 / 17)))
        series = 1 + z * (1 / 3 + z * (1 / 5 + z * (1 / 7 + z * (1 / 9 + z * odd))))
        value = n * _LN2_HIGH + (2 * s * series + n * _LN2_LOW)
        target[out, k] = value if x > 1e-300 else -1e30 if x >= 0 else np.nan


@exact
def exp_row(source: np.ndarray, a: int, factor: float, target: np.ndarray, out: int) -> None:
    """Write the exponential of a row times a factor."""
    a, out = np.uint64(a), np.uint64(out)  # type: ignore[assignment]
    for k in range(source.shape[1]):
        x = factor * source[a, k]
        shifted = x * 1.4426950408889634 + _SHIFT
        n = shifted - _SHIFT
        r = x - n * _LN2_HIGH - n * _LN2_LOW
        high = 1 / 5040 + r * (1 / 40320 + r * (1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800))))
        series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r * high))))))
        scale = np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64)
        target[out, k] = 0.0 if x < -700 else np.inf if x > 700 else series * scale
