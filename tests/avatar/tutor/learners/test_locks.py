import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from avatar import tutor
from avatar.tutor.learners import locks as module
from avatar.tutor.refusals import TutorError
from tests.avatar.tutor.records import attempt

PASSPHRASE = "la niña del río"


@pytest.fixture
def locks(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "_METHOD", "scrypt:256:8:1")
    return module.Locks(tmp_path)


@pytest.fixture
def wait(monkeypatch):
    now = [time.time()]
    monkeypatch.setattr(module.time, "time", lambda: now[0])
    return lambda seconds: now.append(now.pop() + seconds)


def refusal(act, *arguments, **options):
    try:
        act(*arguments, **options)
    except TutorError as error:
        return error.code


def test_a_session_opens_one_learner_until_it_ends(locks, wait):
    ana, bea = locks.set_passphrase("Ana", PASSPHRASE), locks.set_passphrase("Bea", PASSPHRASE)
    assert [refusal(locks.admit, "ANA", session) for session in (ana, bea, None, "")] == [None, *["locked"] * 3]
    assert refusal(locks.admit, "A\u200bna", None) == refusal(locks.admit, "Ａｎａ", None) == "locked"
    second = locks.unlock("ana", "la nin\u0303a del ri\u0301o ")
    locks.end_session(ana)
    assert [refusal(locks.admit, "Ana", session) for session in (ana, second)] == ["locked", None]
    wait(12 * 3600 + 1)
    assert refusal(locks.admit, "Ana", second) == "locked"


def test_changing_or_removing_a_passphrase_takes_the_present_one(locks):
    first = locks.set_passphrase("Ana", PASSPHRASE)
    for new in ("another phrase", None):
        assert refusal(locks.set_passphrase, "ana", new) == "locked"
        assert refusal(locks.set_passphrase, "ana", new, current="a wrong guess") == "wrong-passphrase"
    second = locks.set_passphrase("Ana", "another phrase", current=PASSPHRASE)
    assert [refusal(locks.admit, "Ana", session) for session in (first, second)] == ["locked", None]
    assert locks.set_passphrase("Ana", None, current="another phrase") is None
    assert refusal(locks.admit, "Ana", None) is None


@pytest.mark.parametrize(
    ("name", "passphrase", "code"),
    [("Ana", "short", "bad-passphrase"), ("Ana", " " * 9, "bad-passphrase"), ("guest", PASSPHRASE, "guest-lock")],
)
def test_what_cannot_be_locked(locks, name, passphrase, code):
    assert refusal(locks.set_passphrase, name, passphrase) == code
    assert locks.locked() == {}


def test_guesses_are_limited_even_in_parallel_and_across_servers(locks, tmp_path, wait):
    session = locks.set_passphrase("Ana", PASSPHRASE)
    with ThreadPoolExecutor(8) as pool:
        codes = list(pool.map(lambda _: refusal(module.Locks(tmp_path).unlock, "Ana", "a wrong guess"), range(8)))
    assert sorted(codes) == ["too-many-guesses"] * 3 + ["wrong-passphrase"] * 5
    assert refusal(locks.unlock, "ana", PASSPHRASE) == "too-many-guesses"
    assert refusal(locks.set_passphrase, "Ana", None, current=PASSPHRASE) == "too-many-guesses"
    assert refusal(locks.admit, "Ana", session) is None
    wait(31)
    assert refusal(locks.unlock, "Ana", "a wrong guess") == "wrong-passphrase"
    wait(31)
    assert refusal(locks.unlock, "Ana", PASSPHRASE) == "too-many-guesses"
    wait(31)
    assert refusal(locks.unlock, "Ana", PASSPHRASE) is None
    assert [refusal(locks.unlock, "Ana", "a wrong guess") for _ in range(2)] == ["wrong-passphrase"] * 2


def test_a_reset_ends_the_wait_and_keeps_the_history_locked(locks):
    session = locks.set_passphrase("Ana", PASSPHRASE)
    for _ in range(6):
        refusal(locks.unlock, "Ana", "a wrong guess")
    given = locks.reset("ana")
    assert refusal(locks.admit, "Ana", session) == "locked"
    assert refusal(locks.unlock, "Ana", PASSPHRASE) == "wrong-passphrase"
    assert refusal(locks.admit, "Ana", locks.unlock("Ana", given)) is None
    assert refusal(locks.reset, "Bea") == "not-locked"


def test_only_the_latest_teachers_key_works_however_it_is_typed(locks):
    assert refusal(locks.admit_teacher, "") == "no-teacher-key"
    old, key = locks.new_teacher_key(), locks.new_teacher_key()
    assert refusal(locks.admit_teacher, key.upper().replace("-", " ")) is None
    assert {refusal(locks.admit_teacher, wrong) for wrong in (old, "", key[:-1], "ñ")} == {"wrong-teacher-key"}


def test_no_secret_is_stored_and_deleting_a_history_takes_its_lock(tmp_path):
    locks, history = module.Locks(tmp_path), tutor.History(tmp_path)
    history.add("Forgetme", attempt())
    key = locks.new_teacher_key()
    secrets = [PASSPHRASE, locks.set_passphrase("Forgetme", PASSPHRASE), key, key.replace("-", "")]
    stored = history.path.read_bytes()
    assert b"scrypt:32768:8:3$" in stored
    assert not [secret for secret in secrets if secret.encode() in stored]
    history.delete("forgetme")
    assert b"forgetme" not in history.path.read_bytes().lower()
