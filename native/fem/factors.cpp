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
      pinned(pinnedSites(*system)),
      assembly(system, pinned),
      lu(*assembly.matrix, eliminationOrder(*system->cells, assembly.rowOf)) {
  for (int row : lu.order()) places_.push_back(assembly.unknownOf[row]);
}

void Factors::correct(Threads& threads, const double* residual, double* correction) {
  if (correction != residual) std::copy_n(residual, system->cells->size(), correction);
  system->restrictResidual(correction);
  lu.solveAmong(correction, places_, -1, threads);
  for (int site : pinned) correction[system->cells->unknownOf(site)] = 0;
  system->restrictCorrection(correction);
}

}  // namespace eddy
