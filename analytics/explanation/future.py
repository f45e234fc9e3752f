"""Future paths of the series, simulated from the draws behind an explanation."""

import numpy as np

from analytics.core.arma import arma_filter, arma_residuals
from analytics.core.arrays import Floats
from analytics.core.fractional import causal_filter, fractional_weights
from analytics.explanation.model import Model
from analytics.explanation.result import Explanation
from analytics.explanation.state import AR, KINK, MA, SPIKE, STEP, TAILS, D, Records, in_use

_VALUES_PER_BATCH = 200_000
_PATHS, _MOST_VALUES = 8000, 500_000
_NEWS_WEIGHT, _LARGEST_SURPRISE = 0.12, 4.0
_CALMING = 0.97  # the share of an unusual variance that is left a period later, in logarithms


def simulate_future(explanation: Explanation, horizon: int, seed: int) -> tuple[Floats, Floats]:
    """The expected path without seasons, and simulated errors about it, a row each."""
    model, draws, rng = explanation.model, explanation.draws, np.random.default_rng(seed)
    batches = max(len(draws) * (model.sample.n + horizon) // _VALUES_PER_BATCH, 1)
    parts = np.array_split(draws, min(batches, len(draws)))
    expected = np.concatenate([_expected(model, part, horizon) for part in parts])
    mean, responses = expected.mean(axis=0), impulse_responses(draws, horizon)
    scale, errors = _future_scale(model, draws, horizon), []
    for _ in range(max(min(_PATHS, _MOST_VALUES // horizon) // (2 * len(draws)), 1)):
        surprise = causal_filter(scale * _new_shocks(draws, horizon, rng), responses)
        surprise += _new_breaks(model, draws, horizon, rng)
        errors += [expected - mean + surprise, expected - mean - surprise]
    return model.centre + model.unit * mean, model.unit * np.concatenate(errors)


def typical_response(explanation: Explanation, periods: int) -> Floats:
    """The median over draws of what is left of a unit shock after 0, ..., `periods` periods."""
    response: Floats = np.median(impulse_responses(explanation.draws, periods + 1), axis=0)
    return response


def impulse_responses(draws: Records, horizon: int) -> Floats:
    """For each draw, what is left of a unit shock after 0, 1, ... periods."""
    dynamics = draws["dynamics"]
    weights = fractional_weights(-dynamics[:, D], horizon)
    return arma_filter(weights, _ar_coefficients(dynamics[:, AR:]), dynamics[:, MA, None])


def _expected(model: Model, draws: Records, horizon: int) -> Floats:
    """The last regime continued, and the noise with no further shocks."""
    n, dynamics = model.sample.n, draws["dynamics"]
    terms = _sum_of_terms(draws, n + horizon)
    noise = np.pad(model.standard - terms[:, :n], ((0, 0), (0, horizon)))
    weights = fractional_weights(dynamics[:, D], n + horizon)
    whitening = arma_residuals(weights, _ar_coefficients(dynamics[:, AR:]), dynamics[:, MA, None])
    # These shocks would hold the noise at zero, so the expected noise is minus their effect.
    holding = causal_filter(noise, whitening)[:, n:]
    return terms[:, n:] - causal_filter(holding, impulse_responses(draws, horizon))


def _sum_of_terms(draws: Records, length: int) -> Floats:
    owner, slot = np.nonzero(in_use(draws))
    starts = np.zeros((KINK + 1, len(draws), length))
    where = (draws["kind"][owner, slot], owner, draws["position"][owner, slot])
    starts[where] = draws["coefficient"][owner, slot]
    total: Floats = starts[SPIKE] + (starts[STEP] + starts[KINK].cumsum(axis=1)).cumsum(axis=1)
    return total


def _new_shocks(draws: Records, horizon: int, rng: np.random.Generator) -> Floats:
    tails = np.maximum(TAILS[draws["tail"]], 1e-6)[:, None]
    shocks: Floats = rng.standard_t(1 / tails, (len(draws), horizon))
    shocks *= draws["sigma"][:, None]
    return shocks


def _future_scale(model: Model, draws: Records, horizon: int) -> Floats:
    """√h, from its latest value slowly back to its level over the last third of the sample."""
    if not model.variance_changes:
        return np.ones(horizon)
    scale = np.sqrt(model.variance)
    usual = np.exp(np.log(scale[-len(scale) // 3 :]).mean())
    # h leaves out each date and its neighbour, so it has not yet seen the last two shocks.
    sizes = np.abs(model.target().shocks(draws[-1:])).clip(max=_LARGEST_SURPRISE)
    latest = scale[-1] * (1 + _NEWS_WEIGHT * (sizes[-2:].mean() / sizes.mean() - 1))
    return np.asarray(usual * (latest / usual) ** (_CALMING ** np.arange(horizon)))


def _new_breaks(model: Model, draws: Records, horizon: int, rng: np.random.Generator) -> Floats:
    """Breaks go on at each draw's own rate, with the sizes that its breaks had."""
    total = np.zeros((len(draws), horizon))
    for kind in (KINK, STEP):
        past = (draws["kind"] == kind) & (draws["position"] > 0)
        count = past.sum(axis=1, keepdims=True)
        squares = np.where(past, draws["coefficient"] ** 2, 0.0).sum(axis=1, keepdims=True)
        happens = rng.random(total.shape) < count / model.sample.n
        sizes = rng.standard_normal(total.shape) * np.sqrt(squares / np.maximum(count, 1))
        total = (total + happens * sizes).cumsum(axis=1)
    return total


def _ar_coefficients(partials: Floats) -> Floats:
    coefficients = partials[:, :0]
    for partial in partials.T[:, :, None]:
        coefficients = np.hstack([coefficients - partial * coefficients[:, ::-1], partial])
    return coefficients
