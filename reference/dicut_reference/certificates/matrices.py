"""Two bounds on a dense form. numpy does the sums, on whole numbers too small to be rounded."""

from fractions import Fraction
from itertools import product

import numpy as np

from dicut_reference.certificates.document import InvalidCertificateError, require
from dicut_reference.certificates.forms import Form

MAX_TO_ENUMERATE = 22
# A sum of this many products of two digits is at most 2⁵³, so a double holds each step exactly.
MAX_TO_FACTOR = 2**13
DIGIT = 2**20


def enumerated_maximum(form: Form, count: int) -> int:
    """Try all signs of the variables 1 to `count`: a row for each of one half, by the other's."""
    require(count <= MAX_TO_ENUMERATE, f"{count} variables are too many to enumerate")
    require(sum(abs(w) for _, _, w in form.terms()) < 2**62, "the weights are too large")
    weights = np.zeros((count, count), np.int64)
    for u, v, weight in form.terms():
        weights[u - 1, v - 1] = weight
    half = count // 2
    low, high = (
        np.array(list(product((1, -1), repeat=size)), np.int64) for size in (half, count - half)
    )
    within_low = (low @ weights[:half, :half] * low).sum(axis=1)
    within_high = (high @ weights[half:, half:] * high).sum(axis=1)
    between = low @ weights[:half, half:] @ high.T
    return form.constant - int((within_low[:, None] + between + within_high).min())


def semidefinite_maximum(form: Form, diagonal: list[int]) -> Fraction:
    """With S the weights around this diagonal, the form is constant + (Σ diagonal − xᵀSx)/2.

    For any F at all, xᵀSx ≥ xᵀEx ≥ Σ E_uu − Σ |E_uv|, where E = S − FFᵀ. So a Cholesky factor in
    floating point can suggest F without being trusted.
    """
    require(len(diagonal) <= MAX_TO_FACTOR, f"{len(diagonal)} variables are too many to factor")
    rough = np.diag(np.array(diagonal, np.float64))
    for u, v, weight in form.terms():
        rough[u - 1, v - 1] = rough[v - 1, u - 1] = weight
    try:
        factor = np.linalg.cholesky(rough)
    except np.linalg.LinAlgError:
        raise InvalidCertificateError("a matrix is not positive definite") from None
    # F is (high·DIGIT + low)/scale.
    scale = 2 ** (39 - max(diagonal).bit_length() // 2)
    high, low = np.divmod(np.rint(factor * scale), DIGIT)
    require(np.abs(high).max() <= DIGIT, "a matrix is not positive definite")
    cross = high @ low.T
    products = high @ high.T, cross, cross.T, low @ low.T
    least = 0
    for u, entry in enumerate(diagonal):
        top, left, right, bottom = (each[u].astype(np.int64).astype(object) for each in products)
        errors = -((top * DIGIT + left + right) * DIGIT + bottom)
        for v, weight in form.weights[u + 1].items():
            errors[v - 1] += weight * scale**2
        least += errors[u] + entry * scale**2 - (sum(map(abs, errors)) - abs(errors[u]))
    return form.constant + (sum(diagonal) - Fraction(least, scale**2)) / 2
