import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from components.figures.marks import MOST_POINTS, extremes
from components.live.resolve import keys_of
from components.pages import PAGES
from components.state import keys
from components.state.settings import Settings
from components.ui.html import tag

WORDS = st.text(st.characters(codec="utf-8"), min_size=1, max_size=20).filter(str.strip)


@given(st.dictionaries(WORDS, WORDS, max_size=5))
def test_settings_survive_a_round_trip(given_values):
    assert Settings.parse(Settings(given_values).query()) == Settings(given_values)


@given(st.one_of(WORDS, st.sampled_from(["nan", "inf", "1e999", "-0", "²", "9" * 400])))
def test_no_text_makes_any_key_raise(text):
    for page in PAGES:
        for key in keys_of(page):
            settings = Settings({key.name: text})
            if settings.junk([key]):
                assert settings[key] == Settings()[key]
            else:
                assert settings[key] == key.parse(text)


def test_a_page_has_one_control_for_each_key():
    for page in PAGES:
        names = [key.name for key in keys_of(page)]
        assert len(names) == len(set(names)), page.path


def test_a_given_value_beats_a_suited_one_which_beats_the_default():
    d0 = keys.number("d0", 0)
    assert Settings({}, {"d0": "1"})[d0] == 1
    assert Settings({"d0": "0.3"}, {"d0": "1"})[d0] == 0.3
    assert Settings({"d0": "junk"}, {"d0": "1"})[d0] == 1


def test_text_and_attributes_are_escaped():
    assert tag("p", "<b>", title='"><i>') == '<p title="&#34;&gt;&lt;i&gt;">&lt;b&gt;</p>'


@given(st.integers(MOST_POINTS + 1, 60_000), st.booleans())
def test_thinning_keeps_the_ends_and_every_spike(n, log_spaced):
    y = np.random.default_rng(n).normal(size=n)
    spikes = [n // 7, n // 2, n - 2]
    y[spikes] = [50, -50, 40]
    kept = extremes(y, log_spaced)
    assert len(kept) <= MOST_POINTS
    assert {0, n - 1, *spikes} <= set(kept)
