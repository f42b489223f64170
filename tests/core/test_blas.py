"""NumPy's threads, as threadpoolctl sees them."""

import threading

import pytest
import threadpoolctl

import autowb
from autowb.blas import one_blas_thread
from autowb.learned import network


@pytest.fixture
def threads():
    """The least of the loaded libraries' settings, with the caller's at 3. SciPy brings its own."""
    libraries = threadpoolctl.ThreadpoolController().select(user_api="blas")
    if not libraries.info():
        pytest.skip("this NumPy's matrix library has no setting for threads")
    with libraries.limit(limits=3):
        yield lambda: min(each["num_threads"] for each in libraries.info())


def test_an_estimate_takes_one_thread_and_leaves_the_callers_setting(orange, threads, monkeypatch):
    seen, real = [], network.features
    monkeypatch.setattr(network, "features", lambda *given: seen.append(threads()) or real(*given))
    autowb.balance(orange)
    assert set(seen) == {1} and threads() == 3


def test_the_setting_comes_back_after_an_error(orange, threads):
    with pytest.raises(autowb.Error):
        autowb.estimate(orange, "fuzzy", luma_low=200, luma_high=100)
    assert threads() == 3


def test_the_last_to_leave_puts_the_setting_back(threads):
    entered, may_leave = threading.Event(), threading.Event()

    def other():
        with one_blas_thread():
            entered.set()
            may_leave.wait()

    with one_blas_thread():
        (thread := threading.Thread(target=other)).start()
        entered.wait()
    while_it_works = threads()
    may_leave.set()
    thread.join()
    assert (while_it_works, threads()) == (1, 3)
