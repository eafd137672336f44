"""What a setting would cost: a mix of single orders, each of which covers one or more whole needs if it can."""

import numpy as np
from scipy import sparse

from supplier_desk.models.award.tied.mix import Candidates, Mix
from supplier_desk.models.award.tied.structure import Structure
from supplier_desk.tolerances import ROUNDING

_LONGEST_RUN = 6


def estimating_mix(s: Structure) -> Mix:
    # An order that is taken by half would count as half a supplier.
    is_count = [row.limit.measure.counts_orders and not row.is_tie for row in s.rows]
    rows = np.flatnonzero(np.logical_not(is_count))
    return Mix(s, rows, _single_orders(s), (s.unit_penalty[:, None] * s.needs)[s.needs > 0])


def _single_orders(s: Structure) -> Candidates:
    lots, periods = s.lots, np.arange(s.needs.shape[1])
    stocks, first = s.stock_of[lots.quote], s.period_of[lots.quote]
    needs = s.needs[stocks] * (periods >= first[:, None])
    wanted, packs = needs.cumsum(axis=1), np.array([quote.pack for quote in s.quotes])[lots.quote, None]
    rounded = np.where(packs > 0, np.ceil(wanted / np.where(packs > 0, packs, 1) - ROUNDING) * packs, wanted)
    units = np.clip(rounded, lots.least[:, None], lots.useful[:, None])
    is_largest = np.diff(lots.quote, append=-1) != 0
    is_first_need = (needs > 0) & (wanted == needs)
    fits = (units >= wanted - ROUNDING) | (is_largest[:, None] & is_first_need)
    is_new = is_first_need | (np.diff(units, axis=1, prepend=0) > 0)
    lot, run = np.nonzero(fits & is_new & (needs > 0) & ((needs > 0).cumsum(axis=1) <= _LONGEST_RUN))

    bought, needs, quotes, count = units[lot, run], needs[lot], lots.quote[lot], len(s.quotes)
    served = np.clip(bought[:, None] - (wanted[lot] - needs), 0, needs)
    column, period = np.nonzero(served)
    slots = (np.cumsum(s.needs > 0) - 1).reshape(s.needs.shape)[stocks[lot][column], period]
    shares = served[column, period] / needs[column, period]
    covers = sparse.csr_array((shares, (slots, column)), shape=(int((s.needs > 0).sum()), len(lot)))
    figures = np.concatenate([bought, lots.base[lot] + lots.price[lot] * bought, np.ones(len(lot))])
    places = np.concatenate([quotes, quotes + count, quotes + 2 * count]), np.tile(np.arange(len(lot)), 3)
    measures = sparse.csr_array((figures, places), shape=(3 * count, len(lot)))
    # A limit that is never reached leaves each need's price at that of its cheapest order.
    most = np.where(bought >= wanted[lot, run] - ROUNDING, 2.0, 1.0)
    return Candidates(covers, measures, s.cost @ measures, most)
