"""The search over suppliers, their gates and their discount steps."""

from collections.abc import Iterator
from math import inf

import numpy as np

from supplier_desk.models.award.tied.estimate import estimating_mix
from supplier_desk.models.award.tied.mix import Mixture, Setting
from supplier_desk.models.award.tied.relaxation import Prices, Relaxation
from supplier_desk.models.award.tied.structure import Structure
from supplier_desk.solving.matrix import Mask, Vector
from supplier_desk.solving.monitor import Deadline
from supplier_desk.tolerances import NO_CHANGE

_OPENINGS_TRIED = 3
_WHEN_SHORT = 0.1
"""Added to the rating of a setting under which no plan is in sight, however little it lacks."""
_WORTH_TUNING = 0.004
"""Other discount steps are tried for a setting that is within this share of the one to beat."""
_OWN_PRICES = (0.0, 0.1, 0.3, 1.0)
"""As shares of their scale: the prices at which a new supplier's capacity and thresholds are tried."""


class Settings:
    def __init__(self, structure: Structure, relaxation: Relaxation) -> None:
        self._structure, self._relaxation = s, _ = structure, relaxation
        self._mix = estimating_mix(structure)
        self._rng = np.random.default_rng(0)
        self.ratings: dict[Setting, float] = {}
        is_count = np.array([not len(row.measures[0]) and not len(row.totals[0]) for row in s.rows], dtype=bool)
        is_most = np.array([not row.limit.is_minimum and not row.limit.miss for row in s.rows], dtype=bool)
        self._counts, self._most = s.on_gates[np.flatnonzero(is_count & is_most)], s.allowances[is_count & is_most]
        self._is_count = is_count
        self._gated = [(at, row.gates[0][0]) for at, row in enumerate(s.rows) if row.limit.supplier_period]
        self._losses = np.full(len(s.gate_cost), np.nan)
        """What closing each gate cost when it was last tried."""
        self._is_free = (s.gate_cost == 0) & (abs(s.on_gates).sum(axis=0) == 0)
        """Nothing is gained by closing these."""

    def mixture(self, setting: Setting, deadline: Deadline) -> Mixture | None:
        if mixture := self._mix.solve(setting, deadline):
            self.ratings[setting] = mixture.cost * (1 + (_WHEN_SHORT if mixture.is_short else 0))
        return mixture

    def rating(self, setting: Setting, deadline: Deadline) -> float:
        if setting not in self.ratings:
            self.mixture(setting, deadline)
        return self.ratings.get(setting, inf)

    def rounded(self, near: Setting | None = None) -> Setting:
        """What the relaxation mostly chooses; with `near`, a random setting between that and this."""
        s, relaxation, suppliers = self._structure, self._relaxation, self._structure.supplier_count
        shares = relaxation.gate_shares.copy()
        # Where capacities call for ten suppliers and a bit, it takes eleven.
        count = max(1, round(shares[:suppliers].sum() + (0.45 if self._gated else 0.2)))
        if near:
            count = sum(near.gates[:suppliers]) + self._rng.choice([0, 0, 1] if self._gated else [-1, 0, 0, 1])
            odds = np.sqrt(shares) + 0.3 * np.array(near.gates) + self._rng.uniform(0.02, 0.5) * min(1, 25 / suppliers)
            shares = odds * self._rng.random(len(shares)) ** self._rng.uniform(0.3, 1.0)
        gates = np.ones(len(shares), dtype=bool)
        gates[np.argsort(-shares[:suppliers])[max(1, count) :]] = False
        gates[suppliers:] = (s.gate_cost == 0)[suppliers:] | (shares > 0.3 * shares[s.gate_supplier])[suppliers:]
        steps = []
        for ladder in s.ladders:
            first = relaxation.first_step[ladder.supplier]
            is_known = relaxation.widest[ladder.supplier] is ladder
            steps.append(int(relaxation.step_shares[first : first + len(ladder.steps)].argmax()) if is_known else 0)
        return self._setting(gates | self._is_free, steps, shares)

    def _setting(self, gates: Mask, steps: list[int], worth: Vector) -> Setting:
        """With the gates of least worth closed, until the counts hold."""
        s = self._structure
        gates = gates & gates[s.gate_supplier]
        while len(over := np.flatnonzero(self._counts @ gates > self._most)):
            row = min(over, key=lambda row: self._counts[[row]].indices.max())
            counted = [gate for gate in self._counts[[row]].indices if gates[gate]]
            gates[min(counted, key=lambda gate: worth[gate])] = False
            gates &= gates[s.gate_supplier]
        steps = [step * int(gates[ladder.supplier]) for ladder, step in zip(s.ladders, steps, strict=True)]
        return Setting(tuple(gates.tolist()), tuple(steps))

    def tuned(self, setting: Setting, deadline: Deadline) -> Setting:
        """With better discount steps: a lower one where a threshold hurts, a higher one where it is near."""
        while self._structure.ladders and (mixture := self.mixture(setting, deadline)):
            before = self.ratings[setting]
            for at, ladder in enumerate(self._structure.ladders):
                step = setting.steps[at]
                higher = [n for n in range(step + 1, len(ladder.steps)) if ladder.steps[n][0] <= 2 * mixture.goods[at]]
                others = [*higher, *([step - 1] if step and mixture.threshold_prices[at] > 0 else [])]
                trials = [setting._replace(steps=(*setting.steps[:at], n, *setting.steps[at + 1 :])) for n in others]
                setting = min([setting, *trials], key=lambda trial: self.rating(trial, deadline))
            if self.ratings[setting] >= before - NO_CHANGE * abs(before):
                break
        return setting

    def descend(self, setting: Setting, deadline: Deadline) -> Setting:
        """Close one gate, open one, or both, for as long as that helps."""
        setting, tried = self.tuned(setting, deadline), set[int]()
        suppliers = self._structure.supplier_count
        while deadline.left:
            left = [g for g in np.flatnonzero(np.array(setting.gates) & ~self._is_free).tolist() if g not in tried]
            left = [gate for gate in left if gate < suppliers] or left
            if not left and -1 in tried:
                break
            odds = self._relaxation.gate_shares + 0.2 * self._rng.random(len(setting.gates))
            gate = min(left, key=odds.__getitem__) if -1 in tried else -1
            tried.add(gate)
            to_beat = self.rating(setting, deadline)
            for trial in self._moves(setting, gate, deadline):
                if trial not in self.ratings and self.rating(trial, deadline) < to_beat * (1 + _WORTH_TUNING):
                    trial = self.tuned(trial, deadline)
                if self.rating(trial, deadline) < to_beat - NO_CHANGE * abs(to_beat):
                    setting, tried = trial, set()
                    break
        return setting

    def _moves(self, setting: Setting, closed: int, deadline: Deadline) -> Iterator[Setting]:
        """The setting without one gate (none for -1), and then with what the prices there say is worth opening."""
        s, relaxation, to_beat = self._structure, self._relaxation, self.ratings.get(setting, inf)
        without = self._setting(
            np.array(setting.gates) & (np.arange(len(s.gate_cost)) != closed), list(setting.steps), self._losses
        )
        if not (mixture := self.mixture(without, deadline)):
            return
        if closed >= 0:
            self._losses[closed] = mixture.cost - to_beat
            yield without
        gates = np.array(without.gates)
        step_worth, gate_worth = self._worth_of_opening(gates, mixture)
        current = relaxation.first_step.copy()
        for ladder, step in zip(s.ladders, without.steps, strict=True):
            current[ladder.supplier] += step if relaxation.widest[ladder.supplier] is ladder else 0
        openings = [(step_worth[at], int(relaxation.step_supplier[at]), at) for at in range(len(step_worth))]
        for at in np.flatnonzero(np.isin(relaxation.gate_step, current[gates[: s.supplier_count]])):
            openings.append((gate_worth[at], int(relaxation.gate_number[at]), relaxation.gate_step[at]))
        tried, most = {closed}, _OPENINGS_TRIED
        if mixture.is_short and self._gated and closed >= 0:
            # Without enough capacity every price is a penalty, which says nothing of who should step in.
            openings = [
                (-1e15 * (0.01 + relaxation.step_shares[at]), int(gate), at)
                for at, gate in enumerate(relaxation.step_supplier)
            ]
            most += 2
        for gain, gate, step in sorted(openings):
            if mixture.cost + gain >= to_beat or len(tried) > most:
                return
            if not gates[gate] and gate not in tried:
                tried.add(gate)
                yield self._opened(without, gate, step, gate_worth)

    def _worth_of_opening(self, gates: Mask, mixture: Mixture) -> tuple[Vector, Vector]:
        """By step, and by step and gate. Each of the prices tried gives an estimate that is too hopeful."""
        s, relaxation = self._structure, self._relaxation
        needs = np.zeros(s.needs.shape)
        needs[s.needs > 0] = mixture.cover_prices / s.needs[s.needs > 0]
        is_unpriced = np.zeros(len(s.rows), dtype=bool)
        is_unpriced[[at for at, gate in self._gated if not gates[gate]]] = True
        found = []
        for share in _OWN_PRICES if is_unpriced.any() or s.ladders else (0.0,):
            rows = np.where(is_unpriced, share * relaxation.scales.rows, mixture.row_prices)
            found.append(relaxation.worth(Prices(needs, rows, share * relaxation.scales.steps)))
        return np.max([worth.steps for worth in found], axis=0), np.min([found[0].gates], axis=0)

    def _opened(self, setting: Setting, gate: int, step: int, gate_worth: Vector) -> Setting:
        s, relaxation = self._structure, self._relaxation
        gates, steps = np.array(setting.gates), list(setting.steps)
        worth = np.where(np.isnan(self._losses), 1e12 * relaxation.gate_shares, self._losses)
        if gate < s.supplier_count:
            own = relaxation.gate_step == step
            below = relaxation.gate_number[own]
            gates[below], worth[below] = (gate_worth[own] <= 0) | self._is_free[below], -gate_worth[own]
            for at, ladder in enumerate(s.ladders):
                if ladder is relaxation.widest.get(gate):
                    steps[at] = int(step - relaxation.first_step[gate])
        gates[gate], worth[gate] = True, inf
        return self._setting(gates, steps, worth)
