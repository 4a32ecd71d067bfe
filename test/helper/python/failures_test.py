"""Bad arguments, Ctrl-C, threads and progress."""

import inspect
import math
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pandas
import pytest

import optinet


def test_messages_name_the_keyword_or_the_row(nsfnet, plan):
    with pytest.raises(optinet.OptionError, match="^max_stretch: 0.5 is not between"):
        optinet.solve("mpls", nsfnet, max_stretch=0.5)
    with pytest.raises(TypeError, match="did you mean duration"):
        optinet.simulate(plan, duraton=1)
    with pytest.raises(optinet.OptionError, match="^scale: the instance has been read"):
        optinet.solve("mpls", nsfnet, scale=2)
    demands = pandas.DataFrame({"source": ["Seattle"] * 2, "target": ["Ithaca", "Oz"], "mbps": 1})
    with pytest.raises(optinet.InputError, match="^demands.csv:3: .*'Oz'"):
        optinet.read("links.csv", demands=demands)
    with pytest.raises(optinet.OptionError, match="'b' has other demands than 'a'"):
        optinet.compare({"a": plan, "b": optinet.solve("mpls", "links.csv", demands="uniform:1")})
    with pytest.raises(optinet.Error, match="nowhere.csv"):
        optinet.read("nowhere.csv")


@pytest.mark.parametrize("value", [-1, 0, math.nan, 1e300, "", "\0", "\udcff", [], {}, object()])
def test_no_bad_value_of_any_keyword_ends_the_interpreter(value):
    links = pandas.DataFrame({"source": ["A"], "target": ["B"], "capacity_mbps": [10]})
    instance = optinet.read(links, demands="uniform:1")
    plan = optinet.solve("mpls", instance)
    refused = tried = 0
    for function, arguments, usual in (
        (optinet.solve, ("rwa", instance), dict(iterations=1)),
        (optinet.solve, ("mpls", instance), dict(iterations=1)),
        (optinet.simulate, (plan,), dict(duration=0.01)),
        (optinet.forecast, (plan,), {}),
        (optinet.availability, (plan,), {}),
        (optinet.arrivals, (instance,), dict(slots=4, erlangs=1, runs=1, requests=10)),
    ):
        for word, parameter in inspect.signature(function).parameters.items():
            if parameter.kind == parameter.KEYWORD_ONLY and word not in ("progress", "output"):
                tried += 1
                try:
                    function(*arguments, **{**usual, word: value})
                except optinet.Error:
                    refused += 1
    assert refused > tried / 3
    assert optinet.simulate(plan, duration=0.01).holds


@pytest.mark.parametrize("wrong", [None, 3, "no such file", ["links.csv"]])
def test_an_argument_of_the_wrong_kind_raises(wrong, nsfnet):
    for call in (
        lambda: optinet.read(wrong),
        lambda: optinet.solve(wrong, nsfnet),
        lambda: optinet.solve("mpls", wrong),
        lambda: optinet.simulate(wrong),
        lambda: optinet.check(wrong),
        lambda: optinet.compare({"a": wrong}),
        lambda: optinet.study(wrong, "out"),
        lambda: optinet.Plan.from_dict(wrong),
        lambda: optinet.register_policy("mine", wrong),
    ):
        with pytest.raises((optinet.Error, TypeError)):
            call()


def test_what_ns3_would_abort_on_raises(plan):
    for disc in ("ns3::NoSuchQueueDisc", "ns3::CoDelQueueDisc[Target=soon]", "ns3::Node"):
        with pytest.raises(optinet.OptionError, match="^queue_disc"):
            optinet.simulate(plan, duration=0.01, queue_disc=disc)


def test_ctrl_c_ends_each_kind_of_work_and_the_next_is_unharmed(nsfnet, plan):
    Path("long.toml").write_text(
        'problem = "mpls"\nmethods = ["cspf"]\nduration = 5000\nthin = 1\n'
        'networks = [{ network = "links.csv", demands = "demands.csv" }]\n'
    )
    before = optinet.solve("mpls", nsfnet, iterations=20).data["lsps"]
    for work in (
        lambda: optinet.solve("mpls", nsfnet, method="igp-weights", time=5000),
        lambda: optinet.simulate(plan, duration=200, thin=1),
        lambda: optinet.simulate(plan, duration=5000, thin=1, runs=2),
        lambda: optinet.arrivals(nsfnet, slots=100, erlangs=100, requests=10**9),
        lambda: optinet.study("long.toml", "out"),
        lambda: optinet.availability(plan, states=10**6),
    ):
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            work()
    assert optinet.solve("mpls", nsfnet, iterations=20).data["lsps"] == before


def test_python_runs_while_a_solver_does(nsfnet):
    solver = threading.Thread(
        target=optinet.solve, args=("mpls", nsfnet), kwargs=dict(method="igp-weights", time=1)
    )
    solver.start()
    wakings = 0
    while solver.is_alive():
        solver.join(0.001)
        wakings += 1
    assert wakings > 20


def test_simulations_in_threads_take_turns(plan):
    alone = [optinet.simulate(plan, duration=0.02, seed=seed).data["flows"] for seed in range(1, 5)]
    together = {}

    def simulate(seed):
        together[seed] = optinet.simulate(plan, duration=0.02, seed=seed).data["flows"]

    threads = [threading.Thread(target=simulate, args=[seed]) for seed in range(1, 5)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert [together[seed] for seed in range(1, 5)] == alone


def test_progress_is_told_and_its_exception_ends_the_work(nsfnet, plan):
    lines = []
    flows = optinet.simulate(plan, duration=0.02, progress=lines.append).data["flows"]
    assert any(" 50%" in line for line in lines)
    optinet.simulate(plan, duration=0.02, runs=2, progress=lines.append)
    assert "50% of the runs" in lines
    optinet.solve("rwa", nsfnet, iterations=5, progress=lines.append)
    assert lines[-1].startswith("found a plan")
    with pytest.raises(ZeroDivisionError):
        optinet.simulate(plan, duration=0.02, progress=lambda line: 1 / 0)
    with pytest.raises(optinet.Error, match="inside another"):
        optinet.simulate(plan, duration=0.02, progress=lambda line: optinet.simulate(plan))
    assert optinet.simulate(plan, duration=0.02).data["flows"] == flows


def test_a_plan_and_a_simulation_import_no_large_package():
    script = (
        "import optinet, sys;"
        "optinet.run('mpls', 'links.csv', demands='demands.csv', method='cspf', duration=0.01);"
        "assert not {'numpy', 'pandas', 'networkx'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
