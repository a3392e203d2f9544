import multiprocessing
import random
import threading
import time

import pytest

from indexer.update.workers import cores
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


def threads_at_work():
    def work(_):
        time.sleep(0.01)
        return threading.get_ident()

    return len(set(in_threads(work, range(40))))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.skipif(cores() == 1, reason="one core uses no threads")
def test_a_forked_process_has_threads_of_its_own():
    assert threads_at_work() > 1
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(threads_at_work) > 1
