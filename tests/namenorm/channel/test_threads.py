import random
import threading
import time

import pytest

from namenorm.channel.threads import in_threads


def test_results_come_in_order_when_jobs_use_the_threads_too():
    pauses = random.Random(1)

    def inner(number):
        time.sleep(pauses.random() / 1000)
        return number * number

    sums = in_threads(lambda stop: sum(in_threads(inner, range(stop))), range(20))
    assert list(sums) == [sum(number * number for number in range(stop)) for stop in range(20)]


def test_an_error_is_raised_and_no_job_runs_after_it():
    started, lock = [], threading.Lock()

    def work(number):
        with lock:
            started.append(number)
        time.sleep(0.002)
        return 1 / (number - 3)

    with pytest.raises(ZeroDivisionError):
        list(in_threads(work, range(1000)))
    so_far = len(started)
    time.sleep(0.05)
    assert len(started) == so_far < 1000
