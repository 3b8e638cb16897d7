"""Signals that wait."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from zoo.utils.interrupts import uninterrupted


@pytest.fixture(params=[signal.SIGINT, signal.SIGTERM])
def number(request):
    before = signal.signal(request.param, signal.default_int_handler)
    yield request.param
    assert signal.signal(request.param, before) is signal.default_int_handler


def test_a_signal_waits_for_the_outermost_block(number):
    steps = []
    with pytest.raises(KeyboardInterrupt), uninterrupted():
        with uninterrupted():
            signal.raise_signal(number)
            steps.append("inner")
        steps.append("outer")
    assert steps == ["inner", "outer"]


def test_a_second_signal_does_not_wait(number):
    steps = []
    with pytest.raises(KeyboardInterrupt), uninterrupted():
        for step in ("first", "second"):
            signal.raise_signal(number)
            steps.append(step)
    assert steps == ["first"]


def test_a_signal_outlasts_an_error(number):
    with pytest.raises(KeyboardInterrupt), uninterrupted():
        signal.raise_signal(number)
        raise ValueError


def test_another_thread_may_use_it():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(uninterrupted()(sum), [1, 2]).result() == 3
