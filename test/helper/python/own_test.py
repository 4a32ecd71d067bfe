"""Methods and policies in Python, and the environment."""

import importlib
import re
import subprocess
import sys
from pathlib import Path

import networkx
import numpy
import pandas
import pytest

import optinet

GRID = dict(slots=40, guard_slots=1, modes="formats.csv", request="25G:100G", erlangs=70)


def route_by_hops(plan, budget):
    graph = plan.to_networkx()
    rows = []
    for demand in plan.demands.itertuples():
        nodes = networkx.shortest_path(graph, demand.source, demand.target)
        links = [min(graph[start][end]) for start, end in zip(nodes, nodes[1:])]
        rows.append({"demand": demand.id, "mbps": demand.mbps, "links": numpy.array(links)})
    return {"lsps": pandas.DataFrame(rows)}


def first_fit(arrival):
    for route in range(len(arrival.routes)):
        for first_slot, _ in arrival.gaps(route):
            return route, first_slot
    return None


def test_a_method_is_checked_simulated_and_compared(nsfnet):
    optinet.register_method("mpls", "by-hops", route_by_hops)
    assert "by-hops" in optinet.methods("mpls")
    results = optinet.run("mpls", nsfnet, method=["by-hops", "shortest"], duration=0.02, runs=2)
    ours, theirs = (results.points[f"method-{name}"].plan for name in ("by-hops", "shortest"))
    assert ours.feasible and 0.5 < ours.lower_bound < ours.objective
    assert ours.summary["mean_utilization"] == pytest.approx(theirs.summary["mean_utilization"])
    assert list(results.comparison.name) == ["by-hops", "shortest"]


def test_a_faulty_method_is_found_out(nsfnet):
    def solve(function):
        optinet.register_method("mpls", "faulty", function)
        return optinet.solve("mpls", nsfnet, method="faulty", seed=7)

    one = {"demand": 0, "mbps": 56, "links": [2]}
    assert "broken" in optinet.check(solve(lambda *_: {"lsps": [one]})).violations.fault[0]
    with pytest.raises(optinet.InputError, match="the plan of faulty.*999"):
        solve(lambda *_: {"lsps": [{**one, "links": [999]}]})
    with pytest.raises(optinet.OptionError, match="has to return a dict"):
        solve(lambda plan, budget: plan)
    with pytest.raises(KeyError, match="7"):
        solve(lambda plan, budget: {}[budget.seed])
    with pytest.raises(optinet.OptionError, match="already has a method 'best'"):
        optinet.register_method("mpls", "best", route_by_hops)


def test_a_study_runs_a_method_again_once_its_code_has_changed(folder, monkeypatch):
    monkeypatch.syspath_prepend(folder)
    Path("study.toml").write_text(
        'problem = "mpls"\nmethods = ["mine", "cspf"]\nloads = []\n'
        'networks = [{ network = "links.csv", demands = "demands.csv" }]\n'
    )
    objectives = []
    for method in ("cspf", "cspf", "ecmp"):
        Path("mine.py").write_text(
            "import optinet\ndef solve(plan, budget):\n    open('calls', 'a').write('.')\n"
            f"    solved = optinet.solve('mpls', plan.to_networkx(), method='{method}')\n"
            "    return {'lsps': solved.lsps}"
            + "\n" * len(objectives) * (method == "ecmp")
        )
        sys.modules.pop("mine", None)
        importlib.invalidate_caches()
        optinet.register_method("mpls", "mine", importlib.import_module("mine").solve)
        objectives.append(list(optinet.study("study.toml", "out").runs.objective))
    assert Path("calls").read_text() == ".."
    assert objectives[0][0] == objectives[0][1] == objectives[1][0] != objectives[2][0]


def test_a_study_runs_a_method_again_with_other_values_in_its_closure():
    Path("study.toml").write_text(
        'problem = "mpls"\nmethods = ["closure"]\nloads = []\n'
        'networks = [{ network = "links.csv", demands = "demands.csv" }]\n'
    )

    def run(method):
        def solve(plan, budget):
            return {"lsps": optinet.solve("mpls", plan.to_networkx(), method=method).lsps}

        optinet.register_method("mpls", "closure", solve)
        return optinet.study("study.toml", "out").runs.objective[0]

    assert run("cspf") != run("ecmp")


def test_a_policy_blocks_what_the_same_rule_in_the_library_does():
    optinet.register_policy("mine", first_fit)
    points = optinet.arrivals("links.csv", method="ksp-ff,mine", runs=2, **GRID).points
    assert points.blocking[0] == points.blocking[1] > 0.01


@pytest.mark.parametrize(
    "policy, message",
    [
        (lambda arrival: (0, 0), "slots that are not free"),
        (lambda arrival: (99, 0), "a route that it was not offered"),
        (lambda arrival: "first", "has to return a route's position"),
        (lambda arrival: arrival.gaps(99), "IndexError"),
        (lambda arrival: 1 / 0, "(?s)ZeroDivisionError.*own_test.py"),
        (lambda arrival: optinet.arrivals("links.csv", **GRID), "inside another"),
    ],
)
def test_a_faulty_policy_raises(policy, message):
    optinet.register_policy("faulty", policy)
    with pytest.raises(optinet.Error, match=message):
        optinet.arrivals("links.csv", method="faulty", runs=1, **GRID)


def test_episodes_have_the_requests_of_arrivals():
    envs = [optinet.ArrivalsEnv("links.csv", requests=3000, **GRID) for _ in range(2)]
    masks = [env.reset(seed=seed)[1]["action_mask"] for env, seed in zip(envs, (5, 6))]
    rewards = [0, 0]
    for step in range(3000):
        for index, env in enumerate(envs):
            _, reward, is_terminal, is_over, info = env.step(masks[index].argmax())
            masks[index] = info["action_mask"]
            rewards[index] += reward
            assert not is_terminal and is_over == (step == 2999)
    for env, seed, reward in zip(envs, (5, 6), rewards):
        theirs = optinet.arrivals(
            "links.csv", method="ksp-ff", requests=3000, runs=1, seed=seed, **GRID
        )
        assert env.blocking == pytest.approx(theirs.points.blocking[0])
        assert reward == round(3000 * (1 - 2 * env.blocking))
    with pytest.raises(optinet.Error, match="episode is over"):
        envs[0].step(0)


def test_the_mask_and_the_observation_follow_from_the_spectrum():
    env = optinet.ArrivalsEnv("links.csv", routes=3, **GRID)
    with pytest.raises(optinet.Error, match="reset"):
        env.step(0)
    observation, _ = env.reset(seed=1)
    random = numpy.random.default_rng(1)
    for _ in range(200):
        arrival, mask = env.arrival, env.action_masks()
        assert list(observation[:3]) == [arrival.source, arrival.target, arrival.mbps / 1000]
        for index, route in enumerate(arrival.routes):
            free = arrival.free_slots()[route.fibers].all(axis=0)
            assert list(observation[[3 + index, 6 + index]]) == [route.slots, len(route.links)]
            assert list(observation[9:].reshape(3, 40)[index]) == list(free)
            fits = [free[first:first + route.slots].sum() == route.slots for first in range(40)]
            assert list(mask[:-1].reshape(3, 40)[index]) == fits
        action = random.integers(120)
        observation, reward, *_ = env.step(action)
        assert reward == (1 if mask[action] else -1)
    with pytest.raises(optinet.OptionError, match="not between 0 and 120"):
        env.step(121)


def run_example(name):
    command = [sys.executable, f"examples/python/{name}.py"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def test_the_example_of_a_heuristic_comes_near_best():
    best, own = map(float, re.findall(r"utilization ([\d.]+)%.* ± ", run_example("own_heuristic")))
    assert best <= own < 1.2 * best


def test_the_example_of_a_figure_writes_it():
    assert "12 means" in run_example("paper_figure")
    assert Path("out/delay.pdf").read_bytes().startswith(b"%PDF")


def test_the_example_of_an_agent_learns_to_beat_first_fit():
    agent, first = map(float, re.findall(r"([\d.]+)%", run_example("learning_agent")))
    assert agent < 0.9 * first
