// The two halves of the elimination order, so that a benchmark can put another vertex order between them.
#include "../core/exports.hpp"
#include "../sparse/symbolic.hpp"
#include "factors.hpp"
#include "ordering.hpp"

namespace eddy {
namespace {

std::shared_ptr<SparseMatrix> adjacency(const Factors& factors) {
  const Graph graph = vertexGraph(*factors.system->cells).graph;
  auto matrix = std::make_shared<SparseMatrix>();
  matrix->rowStart.assign(graph.start.begin(), graph.start.end());
  matrix->columns.assign(graph.neighbours.begin(), graph.neighbours.end());
  matrix->values.assign(graph.neighbours.size(), 1);
  return matrix;
}

void expand(const Factors& factors, const Integers& vertexOrder, Integers& out) {
  const Cells& cells = *factors.system->cells;
  const VertexGraph vertices = vertexGraph(cells);
  const std::vector<int> given(vertexOrder.begin(), vertexOrder.end());
  require(int(inversePermutation(given).size()) == vertices.graph.size(), "the order must list every vertex");
  const std::vector<int> order = expandOrder(cells, vertices, given, factors.assembly.rowOf);
  require(out.size() == order.size(), "the order needs one place for each unknown");
  std::copy(order.begin(), order.end(), out.data());
}

}  // namespace

void exportOrdering(Exports& exports) {
  exports.add("factorsVertexGraph", adjacency);
  exports.add("factorsExpandOrder", expand);
}

}  // namespace eddy
