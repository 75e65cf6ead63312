// A fill-reducing order of a graph's vertices, by multilevel nested dissection.
#pragma once

#include <span>
#include <vector>

namespace eddy {

// Undirected, without loops: the neighbours of v are neighbours[start[v]] up to neighbours[start[v + 1]].
struct Graph {
  std::vector<int> start{0};
  std::vector<int> neighbours;

  int size() const { return int(start.size()) - 1; }
  std::span<const int> around(int v) const { return {neighbours.data() + start[v], size_t(start[v + 1] - start[v])}; }
};

// The vertices in the order of their elimination. The same graph always gives the same order.
std::vector<int> nestedDissection(const Graph& graph);

}  // namespace eddy
