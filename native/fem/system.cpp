#include "system.hpp"

#include "integrals.hpp"

namespace eddy {

System::System(const SystemInput& input)
    : cells(input.cells),
      facets(input.facets),
      held(input.held.begin(), input.held.end()),
      slipNodes(input.slipNodes.begin(), input.slipNodes.end()),
      closedParts(input.closedParts.begin(), input.closedParts.end()),
      projectors(input.projectors.begin(), input.projectors.end()),
      volumes(input.volumes.begin(), input.volumes.end()) {
  const size_t pressures = cells->pressureCount;
  require(!facets || &facets->cells() == cells.get(), "the facets belong to other cells");
  require(int(held.size()) == cells->siteCount() && closedParts.size() == pressures && volumes.size() == pressures &&
              projectors.size() == slipNodes.size() * cells->dimension * cells->dimension,
          "a list of constraints has the wrong length");
  requireIndices(slipNodes, 0, cells->nodeCount, "no such slip node");
  requireIndices(closedParts, -1, pressures, "no such part of the domain");
  for (int node : slipNodes) require(!held[node], "a slip node is also held");
  for (int site = 0; site < cells->siteCount(); site++)
    for (int c = 0; held[site] && c < cells->widthOf(site); c++) heldUnknowns_.push_back(cells->unknownOf(site) + c);
  for (int part : closedParts) closedCount = std::max(closedCount, part + 1);
  partVolumes_.resize(closedCount);
  for (size_t i = 0; i < pressures; i++) {
    if (closedParts[i] < 0) continue;
    partVolumes_[closedParts[i]] += volumes[i];
    if (i == 0 || closedParts[i] != closedParts[i - 1]) stretches_.push_back({i, i, closedParts[i]});
    stretches_.back().end++;
  }
}

void System::addForm(Threads& threads, const Form& form, const double* solution, const double* wind, const double* past,
                     double* out) const {
  eddy::addForm(*cells, threads, form, solution, wind, past, out);
  if (facets) facets->addForm(form, solution, wind, out);
}

void System::applyBoundaries(double* vector) const {
  for (int unknown : heldUnknowns_) vector[unknown] = 0;
  for (size_t slip = 0; slip < slipNodes.size(); slip++) projectSlip(slip, vector + cells->unknownOf(slipNodes[slip]));
}

template <class Term>
std::vector<double> System::partMeans(const Term& term) const {
  std::vector<double> means(closedCount);
  for (const Stretch& stretch : stretches_) {
    double sum = means[stretch.part];
    for (size_t i = stretch.begin; i < stretch.end; i++) sum += term(i);
    means[stretch.part] = sum;
  }
  for (int part = 0; part < closedCount; part++) means[part] /= partVolumes_[part];
  return means;
}

void System::restrictResidual(double* residual) const {
  applyBoundaries(residual);
  double* continuity = residual + cells->unknownOf(cells->nodeCount);
  const std::vector<double> means = partMeans([&](size_t i) { return continuity[i]; });
  for (const auto& [begin, end, part] : stretches_) {
    const double mean = means[part];
    for (size_t i = begin; i < end; i++) continuity[i] -= volumes[i] * mean;
  }
}

void System::restrictCorrection(double* correction) const {
  applyBoundaries(correction);
  double* pressure = correction + cells->unknownOf(cells->nodeCount);
  const std::vector<double> means = partMeans([&](size_t i) { return volumes[i] * pressure[i]; });
  for (const auto& [begin, end, part] : stretches_) {
    const double mean = means[part];
    for (size_t i = begin; i < end; i++) pressure[i] -= mean;
  }
}

}  // namespace eddy
