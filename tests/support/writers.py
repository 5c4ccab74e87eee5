"""Every way in which networkx, igraph, scipy, numpy and the table libraries save a graph."""

# One writer on each line reads better than lines of even length.
# ruff: noqa: E501

import json

import igraph
import networkx as nx
import numpy as np
import polars as pl
from scipy import io, sparse


def as_igraph(graph):
    result = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    result.vs["name"] = list(map(str, result.vs["name"]))
    return result


def as_matrix(graph):
    return nx.to_scipy_sparse_array(graph)


def as_table(graph):
    return nx.to_pandas_edgelist(graph)


def as_polars(graph):
    return pl.DataFrame(as_table(graph).to_dict("list"))


def _json(data_of):
    return lambda graph, path: path.write_text(json.dumps(data_of(graph), indent=1))


def _igraph(form):
    return lambda graph, path: as_igraph(graph).write(str(path), form)


def _npz(form):
    return lambda graph, path: sparse.save_npz(path, as_matrix(graph).asformat(form))


# For each file name: its writer, and what the file keeps.
# A vertex goes by its `label`, or by its position counted `from0` or `from1`. A file that knows
# its `direction` needs no flag for it, and one that lists an undirected edge `twice` neither.
WRITERS = {
    "nx.edgelist": (nx.write_edgelist, "label weight parallel"),
    "nx.txt": (lambda graph, path: nx.write_edgelist(graph, path, data=False), "label parallel"),
    "nx-weighted.txt": (nx.write_weighted_edgelist, "label third parallel"),
    "nx-comma.txt": (lambda graph, path: nx.write_edgelist(graph, path, delimiter=","), "label weight parallel"),
    "nx-adjacency.txt": (nx.write_adjlist, "label parallel"),
    "nx-multiline.txt": (nx.write_multiline_adjlist, "label weight parallel"),
    "nx.gml": (nx.write_gml, "from0 direction weight parallel"),
    "nx.graphml": (nx.write_graphml_xml, "label direction weight parallel"),
    "nx.gexf": (nx.write_gexf, "label direction weight parallel"),
    "nx.net": (nx.write_pajek, "from1 direction weight parallel"),
    "nx.dot": (nx.nx_pydot.write_dot, "label direction weight parallel"),
    "nx-links.json": (_json(lambda graph: nx.node_link_data(graph, edges="edges")), "label direction weight parallel"),
    "nx-adjacency.json": (_json(nx.adjacency_data), "label twice weight parallel"),
    "nx-cytoscape.json": (_json(nx.cytoscape_data), "label direction weight parallel"),
    "nx.g6": (nx.write_graph6, "from0 direction undirected-only"),
    "nx.s6": (nx.write_sparse6, "from0 direction undirected-only parallel"),
    "igraph.txt": (_igraph("edgelist"), "from0 parallel"),
    "igraph.ncol": (_igraph("ncol"), "ascii label third parallel"),
    "igraph.lgl": (_igraph("lgl"), "ascii label weight parallel"),
    "igraph.gml": (_igraph("gml"), "from0 direction weight parallel"),
    "igraph.graphml": (_igraph("graphml"), "n0 direction weight parallel"),
    "igraph.graphmlz": (_igraph("graphmlz"), "n0 direction weight parallel"),
    "igraph.net": (_igraph("pajek"), "from1 direction weight parallel"),
    "igraph.dot": (_igraph("dot"), "from0 direction weight parallel"),
    "igraph.gw": (_igraph("leda"), "from1 direction weight parallel"),
    "igraph.dimacs": (lambda graph, path: as_igraph(graph).write_dimacs(str(path), 0, 1, "weight"), "from1 weight parallel"),
    "igraph-matrix.txt": (_igraph("adjacency"), "from0 twice"),
    "scipy.mtx": (lambda graph, path: io.mmwrite(path, as_matrix(graph)), "from1 twice weight"),
    "scipy-pattern.mtx": (lambda graph, path: io.mmwrite(path, as_matrix(graph), field="pattern"), "from1 twice"),
    "scipy-dense.mtx": (lambda graph, path: io.mmwrite(path, as_matrix(graph).toarray()), "from1 twice weight"),
    **{f"{form}.npz": (_npz(form), "from0 twice weight") for form in ("csr", "csc", "coo", "bsr", "dia")},
    "matrix.npy": (lambda graph, path: np.save(path, as_matrix(graph).toarray()), "from0 twice weight"),
    "matrix.txt": (lambda graph, path: np.savetxt(path, as_matrix(graph).toarray()), "from0 twice weight"),
    "edges.npy": (lambda graph, path: np.save(path, as_igraph(graph).get_edgelist()), "from0 parallel"),
    "edges.txt": (lambda graph, path: np.savetxt(path, as_igraph(graph).get_edgelist(), "%d"), "from0 parallel"),
    "pandas-matrix.csv": (lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path), "label twice weight"),
    "pandas.csv": (lambda graph, path: as_table(graph).to_csv(path), "label weight parallel"),
    "pandas.parquet": (lambda graph, path: as_table(graph).to_parquet(path), "label weight parallel"),
    "pandas.feather": (lambda graph, path: as_table(graph).to_feather(path), "label weight parallel"),
    "pandas.json": (lambda graph, path: as_table(graph).to_json(path, orient="records"), "label weight parallel"),
    "polars.csv": (lambda graph, path: as_polars(graph).write_csv(path), "label weight parallel"),
    "polars.ndjson": (lambda graph, path: as_polars(graph).write_ndjson(path), "label weight parallel"),
    "polars.arrow": (lambda graph, path: as_polars(graph).write_ipc(path), "label weight parallel"),
}  # fmt: skip
