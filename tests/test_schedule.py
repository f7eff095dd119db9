"""Tasks on several threads give what they give on one, and hold few results."""

import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzer.schedule import TASKS_AHEAD_PER_THREAD, Tasks, Team, run_alone
from tests.peer import encode, slice_places, split_units


def graph(reaches):
    """Each task needs those that lie so far back, and is followed by a goal."""
    needs = []
    for number, backs in enumerate(reaches):
        needs += [[2 * (number - back) for back in backs if back <= number], [2 * number]]
    return needs, set(range(1, len(needs), 2))


def in_parts(task, inputs, spread):
    parts = [0] * spread.parts
    spread.run(lambda part: parts.__setitem__(part, parts[part] + 1), spread.parts)
    assert parts == [1] * spread.parts
    return task, hash(tuple(inputs))


@given(st.lists(st.sets(st.integers(1, 4)), max_size=60), st.integers(2, 5), st.booleans())
def test_a_team_gives_the_results_of_one_thread(reaches, threads, in_order):
    expected = list(run_alone(Tasks(*graph(reaches), in_parts)))
    tasks = Tasks(*graph(reaches), in_parts)
    found = list(Team(tasks, threads, in_order).run())
    assert (found if in_order else sorted(found)) == expected
    assert not tasks.results


@pytest.mark.parametrize("in_order", [True, False])
def test_the_look_ahead_is_bounded_and_closing_ends_the_threads(in_order):
    started, before = [], threading.active_count()
    tasks = Tasks(*graph([()] * 1000), lambda task, *_: started.append(task))
    run = Team(tasks, 3, in_order).run()
    next(run)
    run.close()
    assert 0 < len(started) <= 3 * TASKS_AHEAD_PER_THREAD
    assert threading.active_count() == before


def test_independent_chains_run_at_once():
    meeting = threading.Barrier(2, timeout=30)
    chain = [(), *[(1,)] * 99]
    tasks = Tasks(*graph(chain * 2), lambda task, inputs, _: inputs or meeting.wait())
    assert len(list(Team(tasks, 2, in_order=False).run())) == 200


@pytest.mark.parametrize("failing", range(0, 12, 2))
def test_a_failure_on_any_thread_reaches_the_caller(failing):
    tasks = Tasks(*graph([()] * 6), lambda task, *_: 1 / (task - failing))
    with pytest.raises(ZeroDivisionError):
        list(Team(tasks, 3, in_order=True).run())


@pytest.mark.parametrize("command", [("stats", "--json"), ("decode",)])
def test_figures_and_messages_do_not_depend_on_the_threads(bitloupe, saved, command):
    units = split_units(encode("keyint=4:open-gop=0", frames=8) * 6)
    for place in slice_places(units)[::3]:
        units[place] = units[place][:-6]
    path = saved(b"".join(units))
    alone, team = (bitloupe(*command, path, "--threads", threads) for threads in (1, 4))
    assert alone.status == 1
    assert alone == team
