"""Recognise tests again, whatever their order, units and rounding, from hashes that hold none of their numbers.

Each of a test's numbers is put in a bin twice as wide as rounding can move it, and the bins are hashed together. A
rounded copy then lies in the same bin or the nearest other, so trying both on every axis finds it. Tables differ in
their columns, so tests are hashed under several views, and a row is judged by the fullest one that it allows.
"""

import base64
import hashlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import QUANTITIES, TARGETS

# How far rounding may move a value: a share of it, plus an amount. Model files rest on these, so they never change.
_SHARE = 0.011
_AMOUNTS = {"fc": 0.25, "d": 0.5, "b": 0.5, "h": 0.5, "V": 0.25, "fiber_factor": 0.3, "y": 1e-6}
_AMOUNT = 0.005
_BYTES = 6

_WEB = ("rho_v", "rho_h")
_SIZES = ("d", "b")
_BEAM: tuple[str, ...] = ("a_d", "fc", "rho_l", "fiber_factor", "axial_ratio", *_WEB, *_SIZES)
_COLUMN: tuple[str, ...] = ("a_h", "rho_l", "axial_ratio", "web_index", "fc")
# What each view leaves out, from the fullest view to the barest.
_BEAM_OMISSIONS: list[tuple[str, ...]] = [(), ("b",), _SIZES, (*_WEB, "b"), (*_WEB, *_SIZES)]
_COLUMN_OMISSIONS: list[tuple[str, ...]] = [(), ("fc",)]
_FEWEST_KEYS = 3
_MOST_INPUTS = 7
# Strengths this many bins off match only by chance, which measures how often chance matches.
_DECOYS = (-6, -5, -4, -3, 3, 4, 5, 6)
_CHUNK = 2048
# Stands before each name from a custom table, so that its d is never binned or matched as a depth in mm.
_OWN = "own:"


@dataclass(frozen=True)
class Fingerprints:
    """``views`` maps names, joined by spaces and ending in the strength's, to the tests' sorted hashes in Base64."""

    views: Mapping[str, str]

    @classmethod
    def of(
        cls, frame: pd.DataFrame | MemberTable, tests: np.ndarray, target: str, inputs: Sequence[str] = ()
    ) -> "Fingerprints":
        """Hash tests. ``inputs`` are columns that any table which the model is scored on must have."""
        inputs = [name for name in inputs if " " not in name]
        table = MemberTable.of(frame)
        if table.glossary.own_kind:
            inputs, target = [_OWN + name for name in inputs], _OWN + target
        values = {name: x for name, x in _values(table, [*_BEAM, *_COLUMN, *inputs]).items() if np.isfinite(x).all()}
        views = _views(values.keys(), target, inputs)
        values[target] = tests
        hashes = {}
        for view in views:
            axes = [*sorted(view), target]
            bins = np.floor([_coordinate(name, values[name]) for name in axes]).astype(np.int64)
            sums = _multipliers(len(axes)) @ bins.view(np.uint64)
            hashes[" ".join(axes)] = _packed(_hashed(sums))
        return cls(hashes)

    @classmethod
    def joined(cls, parts: Iterable["Fingerprints"]) -> "Fingerprints":
        """Return the tests of several parts, which have the same views, as one."""
        parts = list(parts)
        views = {}
        for view in parts[0].views:
            hashes = [_unpacked(part.views[view]) for part in parts]
            views[view] = _packed(np.concatenate(hashes))
        return cls(views)

    def matches(self, frame: pd.DataFrame | MemberTable, otherwise: bool) -> np.ndarray:
        """Mark the rows that are among these tests. Rows whose columns allow no view get ``otherwise``."""
        hashed_names = {name for view in self.views for name in view.split()}
        values = _values(frame, {*TARGETS, *hashed_names})
        found = np.zeros(len(frame), bool)
        pending = np.ones(len(frame), bool)
        fullest_first = sorted(self.views, key=lambda view: -len(view.split()))
        for view in fullest_first:
            *keys, target = view.split()
            # A strength that was hashed as plain "y" may be any of the targets.
            candidates = TARGETS if target == "y" else [target]
            strengths = [name for name in candidates if name in values]
            if not strengths or any(name not in values for name in keys):
                continue
            complete = np.isfinite([values[name] for name in (*keys, strengths[0])]).all(axis=0)
            rows = pending & complete
            if not rows.any():
                continue
            for strength in strengths:
                places = [_coordinate(name, values[name][rows]) for name in keys]
                places.append(_coordinate(target, np.nan_to_num(values[strength][rows])))
                found[rows] |= _beyond_chance(np.array(places), _unpacked(self.views[view]))
            pending &= ~rows
        return found | (pending & otherwise)


def _views(available: Collection[str], target: str, inputs: Sequence[str]) -> list[list[str]]:
    """Return the sets of columns to hash tests under: the usual ones, with those that tables often lack left out."""
    if target == "v_norm":
        usual, omissions = _COLUMN, _COLUMN_OMISSIONS
    else:
        usual, omissions = _BEAM, _BEAM_OMISSIONS
    keys = [name for name in usual if name in available]
    views = []
    for omitted in omissions:
        views.append([name for name in keys if name not in omitted])
    if inputs:
        # A model's own inputs are always at hand, so fewer views serve it.
        views = [views[0], views[-1]]
    views = [view for view in views if len(view) >= _FEWEST_KEYS]

    own = {_key(name) for name in inputs}.intersection(available)
    if own:
        usual_first = sorted(own.intersection(keys)) + sorted(own.difference(keys))
        views.append(usual_first[:_MOST_INPUTS])
    return views


def _key(name: str) -> str:
    return "fc" if name == "fcu" else name


def _values(frame: pd.DataFrame | MemberTable, wanted: Iterable[str]) -> dict[str, np.ndarray]:
    table = MemberTable.of(frame)
    if table.glossary.own_kind:
        own = table.values(name.removeprefix(_OWN) for name in wanted if name.startswith(_OWN))
        return {_OWN + name: column for name, column in own.items()}
    values = table.values([*wanted, "fcu"])
    return values | ({"fc": 0.8 * values["fcu"]} if "fcu" in values and "fc" not in values else {})


def _coordinate(name: str, values: np.ndarray) -> np.ndarray:
    """Return positions on an axis whose whole numbers are the edges of the bins."""
    default = _AMOUNT if name in QUANTITIES else 1e-6
    amount = _AMOUNTS.get(name, default)
    return np.sign(values) * np.log1p(np.abs(values) * _SHARE / amount) / (2 * _SHARE) + 0.5


def _multipliers(count: int) -> np.ndarray:
    """Return a large odd number for each axis. A test's hash starts from the sum of its bins times these."""
    return _scrambled(np.arange(1, count + 1, dtype=np.uint64)) | np.uint64(1)


def _scrambled(x: np.ndarray) -> np.ndarray:
    """SplitMix64's finaliser."""
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


def _hashed(sums: np.ndarray) -> np.ndarray:
    return _scrambled(sums) >> np.uint64(64 - 8 * _BYTES)


def _packed(hashes: np.ndarray) -> str:
    """Return the distinct hashes in Base64, each as its low bytes."""
    distinct = np.unique(hashes).astype("<u8")
    octets = distinct.view(np.uint8).reshape(-1, 8)
    return base64.b64encode(octets[:, :_BYTES].tobytes()).decode()


def _unpacked(text: str) -> np.ndarray:
    short = np.frombuffer(base64.b64decode(text, validate=True), np.uint8).reshape(-1, _BYTES)
    octets = np.pad(short, ((0, 0), (0, 8 - _BYTES)))
    return octets.view("<u8").ravel()


def _beyond_chance(places: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Mark the matching rows, unless they are no more than tests with other strengths would give."""
    found = _hits(places, known, 0)
    count = found.sum()
    rows = len(found)
    if 0 < count < 0.95 * rows:
        sample = places[:, :: 1 + rows // _CHUNK]  # every row of a small table, and enough of a large one
        chance = rows * np.mean([_hits(sample, known, shift).mean() for shift in _DECOYS])
        deviation = np.sqrt(chance * (1 - chance / rows))
        if count <= chance + 3 * deviation:
            return np.zeros(rows, bool)
    return found


def _hits(places: np.ndarray, known: np.ndarray, shift: int) -> np.ndarray:
    """Mark the rows for which one of the two nearest bins on every axis has a known hash.

    ``places`` has a row for each axis, the strength's last. ``shift`` moves the strength by that many bins.
    """
    multipliers = _multipliers(len(places))
    lower = np.floor(places - 0.5).astype(np.int64)
    lower[-1] += shift
    sums = multipliers @ lower.view(np.uint64)
    # What each choice of lower and upper bins adds to the sum.
    corners = np.zeros(1, np.uint64)
    for multiplier in multipliers:
        corners = np.concatenate([corners, corners + multiplier])
    # A table of the known hashes' last 16 bits rules out most candidates quickly.
    sieve = np.zeros(2**16, bool)
    sieve[known & np.uint64(0xFFFF)] = True
    found = np.zeros(len(sums), bool)
    for start in range(0, len(sums), _CHUNK):
        hashes = _hashed(sums[start : start + _CHUNK, None] + corners)
        rows, columns = np.nonzero(sieve[hashes.astype(np.uint16)])
        is_known = np.isin(hashes[rows, columns], known)
        found[start + rows[is_known]] = True
    return found


def hash_arrays(*arrays: np.ndarray) -> str:
    """Return a SHA-256 of training data."""
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array, "<f8").data)
    return digest.hexdigest()


@dataclass(frozen=True)
class Provenance:
    """The tests that went into a model.

    Attributes
    ----------
    fingerprints : of the tests that it was fitted on.
    fitted_on : data sets that it was fitted on, by name.
    chosen_on : data sets that were in view when its form or its defaults were chosen.
    series : the names of its training series, where a file of format 1 records no more.
    unknown : whether it was fitted on tests of which there is no record.
    """

    fingerprints: tuple[Fingerprints, ...] = ()
    fitted_on: tuple[str, ...] = ()
    chosen_on: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    unknown: bool = False

    def __add__(self, other: "Provenance") -> "Provenance":
        return Provenance(
            self.fingerprints + other.fingerprints,
            self.fitted_on + other.fitted_on,
            self.chosen_on + other.chosen_on,
            self.series + other.series,
            self.unknown or other.unknown,
        )
