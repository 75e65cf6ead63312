#include "factors.hpp"

#include "ordering.hpp"

namespace eddy {
namespace {

// One pressure of each closed part, which takes the constants out of the null space. The node with the largest
// volume ties the others down best.
std::vector<int> pinnedSites(const System& system) {
  std::vector<int> pinned(system.closedCount, -1);
  for (int i = 0; i < system.cells->pressureCount; i++) {
    const int part = system.closedParts[i];
    if (part >= 0 && (pinned[part] < 0 || system.volumes[i] > system.volumes[pinned[part]])) pinned[part] = i;
  }
  for (int& site : pinned) {
    require(site >= 0, "a closed part has no pressure node");
    site += system.cells->nodeCount;
  }
  return pinned;
}

std::vector<int> eliminationOrder(const Cells& cells, const std::vector<int>& rowOf) {
  const VertexGraph vertices = vertexGraph(cells);
  return expandOrder(cells, vertices, nestedDissection(vertices.graph), rowOf);
}

}  // namespace

Factors::Factors(std::shared_ptr<System> equations)
    : system(std::move(equations)),
      assembly(system, pinnedSites(*system)),
      lu(*assembly.matrix, eliminationOrder(*system->cells, assembly.rowOf)),
      packed_(assembly.unknownOf.size()) {}

void Factors::correct(Threads& threads, const double* residual, double* correction) {
  const std::vector<int>& unknownOf = assembly.unknownOf;
  const size_t size = system->cells->size();
  if (correction != residual) std::copy_n(residual, size, correction);
  system->restrictResidual(correction);
  for (size_t row = 0; row < packed_.size(); row++) packed_[row] = -correction[unknownOf[row]];
  lu.solve(packed_.data(), threads);
  std::fill_n(correction, size, 0.0);
  for (size_t row = 0; row < packed_.size(); row++) correction[unknownOf[row]] = packed_[row];
  system->restrictCorrection(correction);
}

}  // namespace eddy
