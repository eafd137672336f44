"""Work on other threads gives way to the window."""

import threading

from supplier_desk.ui.threads.background import Lulls


def waiting_in_a_thread(lulls):
    thread = threading.Thread(target=lulls.waiter())
    thread.start()
    thread.join(0.05)
    return thread


def test_a_step_waits_until_the_window_has_dealt_with_its_events(user):
    thread = waiting_in_a_thread(Lulls(user.window))
    assert thread.is_alive()
    user.until(lambda: not thread.is_alive())


def test_nothing_waits_for_a_window_that_is_itself_waiting(user):
    thread = waiting_in_a_thread(lulls := Lulls(user.window))
    lulls.waive()
    thread.join(2)
    assert not thread.is_alive()
