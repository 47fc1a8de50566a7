"""Tells a stretch in which nobody came from one that was not recorded, by how many would usually have come."""

from collections.abc import Iterator

import numpy as np

from .array_types import Flags, Floats

SURPRISING = 10.0  # by chance alone, none of so many expected students come once in 22,000 times
LASTING = 3  # weeks, after which a change to some hours is the new normal
NEIGHBOURS = 4  # weeks on each side, which show what is usual at the time


def stretches(flags: Flags) -> Iterator[slice]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return map(slice, edges[::2], edges[1::2])


def unrecorded(totals: Floats, listed: Flags) -> Flags:
    """Flags, by week and hour, those with no row that are missing and not zero. A day always closed is zero."""
    flat = listed.ravel()
    missing = ~(np.maximum.accumulate(flat) & np.maximum.accumulate(flat[::-1])[::-1])
    for _ in range(2):  # what is usual is clearer once the first gaps are left out of it
        expected = _usual(totals, ~missing.reshape(listed.shape) & listed.any(axis=1, keepdims=True)).ravel()
        for stretch in stretches(~flat):
            # Students bunch, so the odd quiet hour of a busy service needs no other explanation.
            if expected[stretch].sum() <= SURPRISING * (1.5 if stretch.stop - stretch.start == 1 else 1):
                continue
            days = slice(stretch.start // 24 * 24, -(-stretch.stop // 24) * 24)
            if (expected - totals.ravel())[days].sum() > expected[stretch].sum() / 2:  # else they came at other hours
                missing[stretch] = True
    return missing.reshape(listed.shape) & ~_lasting(listed, missing.reshape(listed.shape))


def _lasting(listed: Flags, missing: Flags) -> Flags:
    """Flags the hours that have closed: they had no row in several of the latest weeks running, while others had."""
    inside = np.maximum.accumulate(listed.ravel()[::-1])[::-1].reshape(listed.shape) & listed.any(axis=1, keepdims=True)
    since = ~np.maximum.accumulate(listed[::-1])[::-1] & inside
    return np.asarray(since & ((since & missing).sum(axis=0) >= LASTING))


def _usual(totals: Floats, known: Flags) -> Floats:
    expected = np.zeros(totals.shape)
    for week in range(len(totals)):
        others = np.flatnonzero(known.any(axis=1))
        near = others[np.argsort(np.abs(others - week), kind="stable")[: 2 * NEIGHBOURS + 1]]
        expected[week] = (totals * known)[near].sum(axis=0) / np.maximum(1, known[near].sum(axis=0))
    return expected
