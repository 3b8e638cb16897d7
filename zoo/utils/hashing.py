"""A hash by which training data are recognised."""

import hashlib

import numpy as np


def hash_arrays(*arrays: np.ndarray) -> str:
    """Return a SHA-256 of training data."""
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array, "<f8").data)
    return digest.hexdigest()
