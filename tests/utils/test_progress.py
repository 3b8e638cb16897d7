import threading

import pytest

from zoo.utils.progress import timed_bar


@pytest.mark.parametrize(("seconds", "show", "is_shown"), [(60, True, True), (0.1, True, False), (60, False, False)])
def test_only_long_work_gets_a_bar_and_an_error_ends_it(seconds, show, is_shown, capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    with pytest.raises(ZeroDivisionError), timed_bar("Fitting", seconds, show):
        _ = 1 / 0
    printed, errors = capsys.readouterr()
    assert (printed, "Fitting" in errors) == ("", is_shown)
    assert not any("follow_the_clock" in thread.name for thread in threading.enumerate())
