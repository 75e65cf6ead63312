#include "assembly.hpp"

#include <cmath>

#include "cell_matrices.hpp"
#include "incidence.hpp"

namespace eddy {

Assembly::Assembly(std::shared_ptr<System> system, const std::vector<int>& pinned) : system_(std::move(system)) {
  const Cells& cells = *system_->cells;
  rowOf.resize(cells.siteCount());
  for (int site : pinned) rowOf[site] = -1;
  for (int site = 0; site < cells.siteCount(); site++) {
    rowOf[site] = system_->held[site] || rowOf[site] < 0 ? -1 : int(unknownOf.size());
    for (int c = 0; rowOf[site] >= 0 && c < cells.widthOf(site); c++) unknownOf.push_back(cells.unknownOf(site) + c);
  }
  buildPattern();
}

void Assembly::buildPattern() {
  const Cells& cells = *system_->cells;
  const Incidence incidence(cells);
  const int perCell = cells.cellSites();
  const bool moves = std::any_of(rowOf.begin(), rowOf.begin() + cells.nodeCount, [](int row) { return row >= 0; });
  firstSite_ = moves ? 0 : cells.cellNodes;
  offsets_.resize(cells.count() * (perCell - firstSite_) * (perCell - firstSite_));
  std::vector<int> seenBy(cells.siteCount(), -1), offsetOf(cells.siteCount(), -1), neighbours, columns;
  for (int site = 0; site < cells.siteCount(); site++) {
    if (rowOf[site] < 0) continue;
    neighbours.assign(1, site);
    seenBy[site] = site;
    incidence.around(site, [&](size_t entry) {
      for (int j = 0; j < perCell; j++) {
        const int other = cells.sitesOf(entry / perCell)[j];
        if (rowOf[other] >= 0 && seenBy[other] != site) neighbours.push_back(other);
        seenBy[other] = site;
      }
    });
    std::sort(neighbours.begin(), neighbours.end());
    columns.clear();
    for (int other : neighbours) {
      offsetOf[other] = int(columns.size());
      for (int c = 0; c < cells.widthOf(other); c++) columns.push_back(rowOf[other] + c);
    }
    incidence.around(site, [&](size_t entry) {
      int* offsets = offsetsOf(entry / perCell, int(entry % perCell));
      for (int j = firstSite_; j < perCell; j++) *offsets++ = offsetOf[cells.sitesOf(entry / perCell)[j]];
    });
    for (int c = 0; c < cells.widthOf(site); c++) {
      matrix->columns.insert(matrix->columns.end(), columns.begin(), columns.end());
      matrix->rowStart.push_back(matrix->columns.size());
    }
  }
  matrix->columns.shrink_to_fit();
}

int* Assembly::offsetsOf(size_t cell, int site) {
  const int span = system_->cells->cellSites() - firstSite_;
  return &offsets_[(cell * span + site - firstSite_) * span];
}

void Assembly::addCell(size_t cell, const double* entries, int sites, int size, int stride) {
  const Cells& cells = *system_->cells;
  const int d = cells.dimension, nodes = cells.cellNodes;
  const size_t step = size_t(size) * stride;
  for (int i = 0, local = 0; i < sites; local += i++ < nodes ? d : 1) {
    const int first = rowOf[cells.sitesOf(cell)[i]];
    if (first < 0) continue;
    const int* offsets = offsetsOf(cell, i);
    for (int a = 0; a < (i < nodes ? d : 1); a++) {
      double* row = &matrix->values[matrix->rowStart[first + a]];
      const double* entry = entries + (local + a) * stride + firstSite_ * d * step;
      for (int j = 0; j < nodes - firstSite_; j++, entry += d * step) {
        if (offsets[j] < 0) continue;
        row[offsets[j]] += entry[0];
        row[offsets[j] + 1] += entry[step];
        if (d == 3) row[offsets[j] + 2] += entry[2 * step];
      }
      for (int j = nodes - firstSite_; j < sites - firstSite_; j++, entry += step)
        if (offsets[j] >= 0) row[offsets[j]] += *entry;
    }
  }
}

void Assembly::assemble(Threads& threads, const Form& form, const double* wind) {
  const Cells& cells = *system_->cells;
  require(form.isLinear(), "only a linear form has a matrix");
  matrix->values.assign(matrix->columns.size(), 0);
  const auto fill = [&](size_t batch, Lanes* out) { batchMatrix(cells, batch, form, wind, out); };
  const auto addSites = [this](int sites) {
    return
        [this, sites](const CellMatrix& local) { addCell(local.cell, local.entries, sites, local.size, local.stride); };
  };
  forEachCellMatrix(cells, threads, fill, addSites(cells.cellSites()));
  forEachFacetMatrix(*system_, form, wind, addSites(cells.cellNodes));
  constrainSlip();
}

void Assembly::constrainSlip() {
  const int d = system_->cells->dimension;
  const auto at = [&](int row, int column) {
    const int* columns = matrix->columns.data();
    const int* found = std::lower_bound(columns + matrix->rowStart[row], columns + matrix->rowStart[row + 1], column);
    return &matrix->values[found - columns];
  };
  for (size_t slip = 0; slip < system_->slipNodes.size(); slip++) {
    const int first = rowOf[system_->slipNodes[slip]];
    const size_t begin = matrix->rowStart[first], length = matrix->rowStart[first + 1] - begin;
    double scale = 0;
    for (int c = 0; c < d; c++) scale += std::abs(*at(first + c, first + c)) / d;
    for (size_t entry = begin; entry < begin + length; entry++)
      system_->projectSlip(slip, &matrix->values[entry], length);
    for (size_t entry = begin; entry < begin + length; entry++)
      system_->projectSlip(slip, at(matrix->columns[entry], first));
    for (int i = 0; i < d; i++)
      for (int j = 0; j < d; j++)
        at(first + i, first)[j] += scale * ((i == j) - system_->projectors[(slip * d + i) * d + j]);
  }
}

}  // namespace eddy
