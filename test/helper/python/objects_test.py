"""Graphs, DataFrames, pickles and notebooks."""

import base64
import pickle
import re

import networkx
import numpy
import pandas
import pytest

import optinet


def test_a_network_comes_back_from_networkx_and_pandas_as_it_was():
    with open("own.csv", "w") as file:
        file.write(
            "source,target,capacity_mbps,delay_ms,weight,risk_group,mttf_h\n"
            "C,A,10,1.5,3,duct;bridge,900\nA,B,20,2,1,,\nA,B,30,2.5,1,duct,\n"
        )
    places = pandas.DataFrame({"name": list("CAB"), "x_km": [0, 1, 2], "y_km": 5})
    for instance in (
        optinet.read("own.csv", demands="uniform:2", nodes=places),
        optinet.read("links.csv", demands="demands.csv", nodes="nodes.csv"),
    ):
        for again in (
            optinet.read(instance.to_networkx()),
            optinet.read(instance.links, demands=instance.demands, nodes=instance.nodes),
        ):
            assert again.data["network"] == instance.data["network"]
            assert again.data["demands"] == instance.data["demands"]


def test_any_graph_of_networkx_is_a_network():
    graph = networkx.grid_2d_graph(2, 3)
    networkx.set_edge_attributes(graph, numpy.int64(100), "capacity_mbps")
    plan = optinet.solve("mpls", graph, demands="uniform:1", method="shortest")
    assert len(plan.links) == 14 and set(plan.links.capacity_mbps) == {100}
    assert plan.routes.path[0] == "(0, 0)>(0, 1)"


def test_a_matrix_is_a_frame_with_the_names_on_both_sides():
    matrix = pandas.DataFrame([[0, 5], [7, 0]], index=["A", "B"], columns=["A", "B"])
    instance = optinet.read(networkx.Graph([("A", "B")]), demands=matrix)
    assert instance.demands[["source", "mbps"]].values.tolist() == [["A", 5], ["B", 7]]


def list_demands(graph, frame, **options):
    demands = optinet.read(graph, demands=frame, **options).demands
    return demands[["source", "target", "mbps"]].values.tolist()


def name_columns(*rows):
    return pandas.DataFrame(rows, columns=["source", "target", "mbps"])


def test_the_numbers_of_unnamed_columns_are_no_data():
    ring = networkx.cycle_graph(3)
    assert list_demands(ring, pandas.DataFrame([(2, 1, 5), (1, 0, 6)])) == [
        ["2", "1", 5], ["1", "0", 6]
    ]
    assert list_demands(ring, pandas.DataFrame(numpy.eye(3, k=2))) == [["0", "2", 1]]
    with pytest.raises(optinet.OptionError, match="needs names for its columns"):
        list_demands(ring, pandas.DataFrame([(0, 1, 5), (1, 2, 6), (2, 0, 7)]))
    links = pandas.DataFrame([("A", "B"), ("B", "C"), ("C", "A")])
    assert list(optinet.read(links).nodes.name) == ["A", "B", "C"]


@pytest.mark.parametrize("nodes", [["#1", "b"], [(0, 0), (0, 1)], [0, 1], ["Łódź", "b"]])
@pytest.mark.parametrize("options", [{}, {"decimal": "comma", "encoding": "iso-8859-2"}])
def test_the_rules_for_text_files_change_no_object(nodes, options):
    graph = networkx.path_graph(nodes)
    networkx.set_node_attributes(graph, dict(zip(nodes, nodes[::-1])), "label")
    demands = name_columns((*nodes, 1.125))
    for frame in (demands, pandas.DataFrame(demands.values, columns=demands.columns)):
        assert list_demands(graph, frame, **options) == [[*map(str, nodes), 1.125]]


def test_the_axes_of_a_pivot_table_say_which_are_the_sources():
    demands = name_columns(("A", "B", 5), ("B", "C", 6), ("C", "A", 7))
    for index, columns in (("source", "target"), ("target", "source")):
        matrix = demands.pivot(index=index, columns=columns, values="mbps")
        assert sorted(list_demands(networkx.cycle_graph("ABC"), matrix)) == demands.values.tolist()


def test_one_way_links_come_back_from_their_table():
    instance = optinet.read(networkx.DiGraph(["AB", "BA", "BC"]))
    assert len(optinet.read(instance.links).links) == 3


def test_a_sweep_is_read_with_its_points(plan):
    optinet.simulate(plan, load=pandas.Series([1, 2]), duration=0.01, output="out")
    assert list(optinet.read_results("out").points) == ["load-1", "load-2"]


def test_a_filtered_frame_is_read_without_its_index(nsfnet):
    large = nsfnet.demands[nsfnet.demands.mbps > 80]
    assert list(optinet.read("links.csv", demands=large).demands.mbps) == list(large.mbps)


def test_names_stay_text():
    names = ["NA", "007", "=1+1", "<b>Łódź"]
    plan = optinet.solve("mpls", networkx.cycle_graph(names), demands="uniform:1", capacity=100)
    results = optinet.simulate(plan, duration=0.01)
    for column in (plan.nodes.name, plan.routes.source, results.flows["from"]):
        assert set(column) == set(names)
    assert "<b>" not in results._repr_html_()


def test_plans_and_results_pickle(plan):
    results = optinet.simulate(plan, load=[0.5, 1], duration=0.01)
    for original in (plan, results, optinet.forecast(plan)):
        copy = pickle.loads(pickle.dumps(original))
        assert copy.data == original.data and repr(copy) == repr(original)
    copy = pickle.loads(pickle.dumps(results))
    assert {name: each.totals for name, each in copy.points.items()} == {
        name: each.totals for name, each in results.points.items()
    }
    assert optinet.simulate(pickle.loads(pickle.dumps(plan)), duration=0.01).totals["sent"] > 0
    arrivals = optinet.arrivals("links.csv", wavelengths=4, erlangs=20, runs=1, requests=100)
    assert pickle.loads(pickle.dumps(arrivals)).points.equals(arrivals.points)


def test_a_notebook_shows_a_summary_and_a_map(plan):
    for shown, words in ((plan, "feasible"), (optinet.simulate(plan, duration=0.01), "Verdict")):
        html = shown._repr_html_()
        assert words in html
        assert b"Seattle" in base64.b64decode(re.search("base64,([^\"]*)", html)[1])


def test_a_missing_figure_is_nan_in_a_column_of_numbers(plan):
    flows = optinet.simulate(plan, duration="1ms").flows
    assert flows.delay_mean_s.dtype == float and flows.delay_mean_s.isna().any()
    assert flows.outage_s.dtype == float
    assert flows.offered_mbps.sum() == pytest.approx(7540)
