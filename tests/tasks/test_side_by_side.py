"""A command's work on several cores."""

import os
import signal
import sys

import pytest

from tasks import side_by_side as cores
from tasks.progress import silent
from tasks.side_by_side import Team, side_by_side

pytestmark = [pytest.mark.once, pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")]


@pytest.fixture(autouse=True)
def three_cores(monkeypatch, django_db_blocker):
    monkeypatch.setattr(cores, "_cores", 3)
    monkeypatch.setattr(cores.connection, "close", lambda: None)


def test_the_answers_come_in_order_from_three_processes():
    squares, processes = zip(*side_by_side(lambda number: (number**2, os.getpid()), range(7)), strict=True)
    assert squares == (0, 1, 4, 9, 16, 25, 36) and len(set(processes)) == 3


def test_an_item_goes_to_the_same_process_again():
    kept = {}

    def keep(item):
        kept[item] = 10 * item

    def add(item, more):
        return kept[item] + more

    with Team([keep, add], 4) as team:
        list(team.map(keep, [1, 2, 3, 4], "", silent))
        assert list(team.map(add, [1, 2, 3, 4], "", silent, 5)) == [15, 25, 35, 45]
    assert list(kept) == [1, 4]


def test_the_work_of_a_killed_process_is_done_again():
    command = os.getpid()

    def work(number):
        if number == 4 and os.getpid() != command:
            os.kill(os.getpid(), signal.SIGKILL)
        return number

    assert list(side_by_side(work, range(9))) == list(range(9))


def test_an_error_in_another_process_keeps_its_kind():
    with pytest.raises(ZeroDivisionError):
        list(side_by_side(lambda number: 1 / (number - 1), range(3)))
