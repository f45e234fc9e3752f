"""The chains behind `explain`: where they start, which draws they keep, and when they stop."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.chains import ChainStudy, monte_carlo_error
from analytics.core.studies import Tally
from analytics.explanation.model import Model
from analytics.explanation.priors import GAP, Beliefs, log_dynamics_prior, log_terms_prior
from analytics.explanation.result import Explanation, summarise
from analytics.explanation.state import (
    AR,
    FIRST_FREE_SLOT,
    KINK,
    STATE,
    STEP,
    WIDTH,
    D,
    Records,
    are_sound,
    from_rows,
    to_rows,
)
from analytics.explanation.summaries import events

# Each chain begins inside one explanation: its first d, and whether memory and breaks are barred.
# The last two, where the variance changes, run as if it did not.
_STARTS = (
    (0.0, True, False),
    (0.4, False, True),
    (0.0, True, True),
    (1.0, False, False),
    (0.0, True, False),
    (0.4, False, True),
)
_MAIN_CHAINS = 4
_CONFINED_SWEEPS, _SPARING_SWEEPS, _BURN_IN, _FIRST_CHECK = 16, 32, 64, 192
# Barred from memory, a chain would fit it with dozens of weak breaks and be slow to shed them.
_FEW_BREAKS = 1.05
# Above this first autocorrelation, chains start as persistent as the series. From further down
# they would climb by adding every break and lag there is, and take long to shed them.
_WANDERING = 0.95
_ROUNDS, _SIDE_ROUNDS = 10, 5
_VALUES_PER_SEGMENT = 16_000
# After these sweeps the chains give up: sooner on a longer series, whose sweeps cost more.
_MOST_SWEEPS, _SHORT_SERIES = 3456, 400
_D_ERROR_SHARE = 5.0  # times `precision`: the error allowed in the mean of d, over its spread
USUAL_PRECISION = 0.03


@dataclass(frozen=True, eq=False, kw_only=True)
class ExplanationStudy(ChainStudy[Explanation]):
    """`kept` is by chain, draw and parameter. A segment has `sweeps` sweeps."""

    model: Model
    sweeps: int
    precision: float
    confidence: float

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        states = np.zeros(count, STATE)
        y = self.model.standard
        correlation = 1 - np.mean(np.diff(y) ** 2) / 2
        for chain, state in enumerate(states):
            beliefs = self._confined(chain)
            d = _STARTS[chain][0]
            state["dynamics"][D] = 0.0 if beliefs.memory == 0 else d or 0.4
            if correlation > _WANDERING and d < 1:
                state["dynamics"][D if beliefs.memory else AR] = correlation
            terms = [(STEP, 0), *((STEP, position) for position in beliefs.known)]
            if beliefs.breaks == 1:
                terms.append((STEP, int(rng.choice(self._open_positions()))))
            if beliefs.trend == 1:
                terms.append((KINK, 0))
            state["count"], state["sigma"], state["coefficient"][0] = 1 + len(terms), 1.0, -1.0
            used = slice(FIRST_FREE_SLOT - 1, 1 + len(terms))
            state["kind"][used], state["position"][used] = np.transpose(terms)
        return Tally(0, rows={"states": to_rows(states), "kept": np.empty((count, 0, WIDTH))})

    def walk(self, rng: np.random.Generator, chain: int, segment: int, state: Floats) -> Floats:
        done = segment * self.sweeps
        beliefs = None
        if done < _SPARING_SWEEPS:
            beliefs = self._confined(chain) if done < _CONFINED_SWEEPS else self._sparing(chain)
        main = chain < _MAIN_CHAINS
        target = self.model.target(beliefs, constant_variance=not main)
        rounds = _ROUNDS if main else _SIDE_ROUNDS
        return to_rows(target.walk(rng, from_rows(state), self.sweeps, rounds))

    def keep(self, kept: Floats, walks: Floats, segments: int) -> Floats:
        end = segments * self.sweeps
        held = np.append(self._kept_sweeps(end - self.sweeps), np.arange(end - self.sweeps, end))
        # Seven digits are plenty for a draw, and half as much for a browser to carry.
        every = np.concatenate([kept, walks.astype(np.float32)], axis=1)
        return every[:, np.isin(held, self._kept_sweeps(end))]

    def target(self, tally: Tally) -> int:
        check = _FIRST_CHECK // self.sweeps
        while check < tally.draws or (check == tally.draws and not self._is_precise(tally)):
            check += check // 2
        return min(check, self.draws)

    def accepts(self, tally: Tally) -> bool:
        states, kept = tally.rows.get("states"), tally.rows.get("kept")
        length = len(self._kept_sweeps(tally.draws * self.sweeps))
        if states is None or kept is None or len(states) != self.chains:
            return False
        if kept.shape != (self.chains, length, WIDTH):
            return False
        n = self.model.sample.n
        if not (are_sound(states, n) and are_sound(kept.reshape(-1, WIDTH), n)):
            return False
        prior = self.model.prior()[0]
        return all(
            np.isfinite(log_dynamics_prior(prior, state) + log_terms_prior(prior, state))
            for state in from_rows(states)
        )

    def result(self, tally: Tally) -> Explanation:
        if not tally.draws:
            start = self.start()
            tally = self.extend(start, self.walk_all(start))
        draws = self._draws(tally)
        return summarise(
            self.model,
            draws[:_MAIN_CHAINS],
            draws[_MAIN_CHAINS:],
            confidence=self.confidence,
            finished=self.is_finished(tally),
        )

    def _sparing(self, chain: int) -> Beliefs:
        """The prior of the early sweeps, in which a chain at d = 0 meets memory before the rest.

        Given more lags and many breaks it would mimic memory with them, and no single move
        leads back from there. Normal tails make it find spikes and large steps.
        """
        beliefs = self.model.beliefs
        neither = all(_STARTS[chain][1:])
        breaks = 0.0 if neither and beliefs.breaks < 1 else beliefs.breaks
        return replace(beliefs, breaks=breaks, heavy_tails=False, most_lags=1 if neither else 2)

    def _confined(self, chain: int) -> Beliefs:
        """The prior that holds a chain inside the explanation where it starts."""
        beliefs = self._sparing(chain)
        d, no_memory, no_breaks = _STARTS[chain]
        memory = beliefs.memory
        if 0 < memory < 1:
            memory = 0.0 if no_memory else 1.0 if d else memory
        breaks = 0.0 if no_breaks and beliefs.breaks < 1 else beliefs.breaks
        few = min(beliefs.expected_breaks, _FEW_BREAKS)
        return replace(beliefs, memory=memory, breaks=breaks, expected_breaks=few)

    def _open_positions(self) -> Integers:
        positions = np.arange(GAP, self.model.sample.n - GAP + 1)
        for known in self.model.beliefs.known:
            positions = positions[np.abs(positions - known) >= GAP]
        return positions

    def _kept_sweeps(self, end: int) -> Integers:
        """Evenly thinned, after a burn-in that grows with the run. None returns once dropped."""
        first = min(max(_BURN_IN, end // 3), end // 2)
        most = 200 * max(USUAL_PRECISION / self.precision, 1.0) ** 2
        stride = 2 ** int(np.ceil(np.log2(max((end - first) / most, 1.0))))
        return np.arange(-(-first // stride) * stride, end, stride)

    def _draws(self, tally: Tally) -> Records:
        return from_rows(tally.rows["kept"].reshape(-1, WIDTH)).reshape(self.chains, -1)

    def _is_precise(self, tally: Tally) -> bool:
        draws = self._draws(tally)[:_MAIN_CHAINS]
        d = draws["dynamics"][..., D]
        happened = events(draws, self.model.beliefs.known).values()
        return max(map(monte_carlo_error, happened)) <= self.precision and monte_carlo_error(
            d
        ) <= _D_ERROR_SHARE * self.precision * max(d.std(), 0.02)


def plan_chains(model: Model, precision: float, confidence: float, seed: int) -> ExplanationStudy:
    n = model.sample.n
    sweeps = 2 ** int(np.clip(np.log2(_VALUES_PER_SEGMENT / n), 0, np.log2(_CONFINED_SWEEPS)))
    finer = USUAL_PRECISION / precision
    longest = _MOST_SWEEPS * min(np.sqrt(_SHORT_SERIES / n), 1.0) * max(finer, finer**2)
    longest = max(longest, 2.25 * _FIRST_CHECK)
    return ExplanationStudy(
        draws=int(longest) // sweeps,
        seed=seed,
        chains=len(_STARTS) if model.variance_changes else _MAIN_CHAINS,
        model=model,
        sweeps=sweeps,
        precision=precision,
        confidence=confidence,
    )
