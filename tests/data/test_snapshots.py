import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from sqlalchemy import delete, update

from analytics.data.pulls import PROVIDERS, PullError, cache, pull, snapshot
from analytics.data.pulls.catalogue import COMMON_SERIES, PAPER_SETUPS
from analytics.data.reading import read_table
from analytics.data.store import StoreFullError, open_store
from analytics.data.store.schema import pulls, services
from analytics.data.transforms import prepare
from tests.data.services import Reply, fred_csv
from tests.support.shared import real_series


def rewrite_cache(**values):
    with open_store().database.writing() as connection:
        connection.execute(update(pulls).values(values))


def forget_the_service():
    with open_store().database.writing() as connection:
        connection.execute(delete(services))


def age_cache():
    rewrite_cache(fetched=datetime(2024, 3, 5, 14, 30, tzinfo=UTC).timestamp())


def values_of(key):
    return list(read_table(open_store().get(key).content).select())


def thirty(work):
    with ThreadPoolExecutor(30) as pool:
        return [pool.submit(work) for _ in range(30)]


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_thirty_users_cause_one_request(service, backend, request, monkeypatch):
    if backend == "postgresql":
        monkeypatch.setenv("DATABASE_URL", request.getfixturevalue("postgres_address"))
    service.answer(fred_csv([1, 2, 3], delay=0.2))
    left = []
    users = thirty(
        lambda: snapshot("fred", "GDPC1", patience=30, before_request=lambda: left.append(1))
    )
    (copy,) = {user.result() for user in users}
    assert (len(service.requests), len(left)) == (1, 1)
    assert (values_of(copy.key), copy.stale, copy.notes) == ([1, 2, 3], False, ())


def test_thirty_users_share_one_failure_which_is_later_forgotten(service):
    service.answer(Reply(status=429, delay=0.2), fred_csv([1, 2]))
    for user in thirty(lambda: snapshot("fred", "GDPC1", patience=30)):
        assert "rate limit" in str(user.exception())
    assert len(service.requests) == 1
    rewrite_cache(retry_at=time.time() - 1)
    forget_the_service()
    assert list(pull("fred", "GDPC1")) == [1, 2]


def test_a_revision_gets_a_new_key_and_the_old_key_keeps_its_numbers(service):
    service.answer(fred_csv([1, 2, 3]), fred_csv([1, 2, 3]), fred_csv([1, 2, 4]))
    keys = []
    for _ in range(3):
        keys.append(snapshot("fred", "GDPC1").key)
        age_cache()
    assert [values_of(key) for key in keys] == [[1, 2, 3], [1, 2, 3], [1, 2, 4]]
    assert len(open_store().entries()) == 2


def test_an_old_copy_is_served_with_its_date_when_the_service_is_down(service):
    service.answer(fred_csv([1, 2]), Reply(status=503))
    key = snapshot("fred", "GDPC1").key
    age_cache()
    copy = snapshot("fred", "GDPC1")
    assert (copy.key, copy.stale, copy.fetched.year) == (key, True, 2024)
    assert re.search("cached copy.*5 Mar 2024 at 14:30 UTC.*FRED is down", copy.notes[0])
    with pytest.warns(UserWarning, match="5 Mar 2024"):
        assert list(pull("fred", "GDPC1")) == [1, 2]


def test_in_an_outage_only_the_caller_who_tries_again_waits(service):
    service.answer(fred_csv([1, 2]), Reply(status=429), Reply(delay=60))
    snapshot("fred", "GDPC1")
    age_cache()
    snapshot("fred", "GDPC1")
    rewrite_cache(retry_at=0)
    forget_the_service()
    assert "did not answer" in snapshot("fred", "GDPC1", patience=1).notes[0]
    assert "rate limit" in snapshot("fred", "GDPC1", patience=30).notes[0]


def test_a_caller_gives_up_but_the_fetch_goes_on_for_the_next(service):
    service.answer(fred_csv([1, 2], delay=1))
    with pytest.raises(PullError, match="did not answer in time"):
        snapshot("fred", "GDPC1", patience=0.1)
    assert list(pull("fred", "GDPC1")) == [1, 2]
    assert len(service.requests) == 1


def test_the_lease_of_a_killed_worker_runs_out(service):
    service.answer(fred_csv([1, 2]), fred_csv([3, 4]))
    snapshot("fred", "GDPC1")
    expiry = time.time() + 0.3
    rewrite_cache(fetched=0, busy_until=expiry)
    assert list(pull("fred", "GDPC1")) == [3, 4]
    assert time.time() > expiry


def test_one_users_rate_limit_binds_nobody_else(service):
    def over_the_limit():
        raise PullError("Too many.")

    service.answer(fred_csv([1, 2]))
    with pytest.raises(PullError, match="Too many"):
        snapshot("fred", "GDPC1", before_request=over_the_limit)
    assert not service.requests
    key = snapshot("fred", "GDPC1").key
    assert snapshot("fred", "GDPC1", before_request=over_the_limit).key == key


def test_a_pruned_copy_is_stored_again(service):
    service.answer(fred_csv([1, 2]))
    open_store().delete([snapshot("fred", "GDPC1").key])
    assert values_of(snapshot("fred", "GDPC1").key) == [1, 2]


def test_a_full_store_stops_the_dashboard_but_not_a_script(service, monkeypatch):
    monkeypatch.setenv("FRACBREAK_QUOTA_MB", "0")
    service.answer(fred_csv([1, 2]))
    assert list(pull("fred", "GDPC1")) == [1, 2]
    with pytest.raises(StoreFullError):
        snapshot("fred", "GDPC1")


def test_scripts_leave_no_stored_files_and_a_bounded_cache(service, monkeypatch):
    reply = fred_csv([1, 2], "A")
    service.answer(reply)
    monkeypatch.setattr(cache, "_MOST_BYTES", 2 * len(reply.body))
    for code in "ABCCBA":
        pull("fred", code)
    assert [seen.query["id"] for seen in service.requests] == list("ABCA")
    assert open_store().entries() == []


def test_the_catalogue_holds_valid_codes():
    for data in [item.data for item in COMMON_SERIES] + [s.settings["data"] for s in PAPER_SETUPS]:
        name, code = data.split(":")
        assert PROVIDERS[name].checked(code) == code


def test_the_set_ups_give_the_papers_samples():
    sizes = []
    for setup in PAPER_SETUPS:
        given = setup.settings
        series = real_series(given["data"].split(":")[1].lstrip("^") + ".csv", given.get("column"))
        sizes.append(
            len(prepare(series, given["transform"], start=given["start"], end=given["end"]))
        )
    assert sizes == [599, 291, 1931, 5031, 291, 10504]
