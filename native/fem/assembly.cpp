#include "assembly.hpp"

#include <cmath>

#include "incidence.hpp"

namespace eddy {

Assembly::Assembly(std::shared_ptr<System> system, const std::vector<int>& pinned) : system_(std::move(system)) {
  const Cells& cells = *system_->cells;
  rowOf.resize(cells.siteCount());
  for (int site : pinned) rowOf[site] = -1;
  for (int site = 0; site < cells.siteCount(); site++) {
    rowOf[site] = system_->constrained[site] || rowOf[site] < 0 ? -1 : int(unknownOf.size());
    for (int c = 0; rowOf[site] >= 0 && c < cells.widthOf(site); c++) unknownOf.push_back(cells.unknownOf(site) + c);
  }
  buildPattern();
}

void Assembly::buildPattern() {
  const Cells& cells = *system_->cells;
  const Incidence incidence(cells);
  const int perCell = cells.cellSites();
  std::vector<int> placeOf(perCell);
  for (int field = 0; field < cells.fieldCount(); field++) {
    const auto [first, end] = cells.localSites(field);
    for (int i = first; i < end && system_->isSolvedFor(field); i++) {
      placeOf[i] = int(active_.size());
      active_.push_back(i);
    }
  }
  offsets_.resize(cells.count() * active_.size() * active_.size());
  std::vector<int> seenBy(cells.siteCount(), -1), offsetOf(cells.siteCount(), -1), neighbours, columns;
  const auto findNeighbours = [&](int site) {
    neighbours.assign(1, site);
    seenBy[site] = site;
    incidence.around(site, [&](size_t entry) {
      for (int j : active_) {
        const int other = cells.sitesOf(entry / perCell)[j];
        if (rowOf[other] >= 0 && seenBy[other] != site) neighbours.push_back(other);
        seenBy[other] = site;
      }
    });
  };
  // Counting first is quicker than growing, and leaves no spare room.
  size_t entries = 0;
  for (int site = 0; site < cells.siteCount(); site++) {
    if (rowOf[site] < 0) continue;
    findNeighbours(site);
    for (int other : neighbours) entries += cells.widthOf(site) * cells.widthOf(other);
  }
  matrix->columns.reserve(entries);
  std::fill(seenBy.begin(), seenBy.end(), -1);
  for (int site = 0; site < cells.siteCount(); site++) {
    if (rowOf[site] < 0) continue;
    findNeighbours(site);
    std::sort(neighbours.begin(), neighbours.end());
    columns.clear();
    for (int other : neighbours) {
      offsetOf[other] = int(columns.size());
      for (int c = 0; c < cells.widthOf(other); c++) columns.push_back(rowOf[other] + c);
    }
    incidence.around(site, [&](size_t entry) {
      int* offsets = offsetsOf(entry / perCell, placeOf[entry % perCell]);
      for (int j : active_) *offsets++ = offsetOf[cells.sitesOf(entry / perCell)[j]];
    });
    for (int c = 0; c < cells.widthOf(site); c++) {
      matrix->columns.insert(matrix->columns.end(), columns.begin(), columns.end());
      matrix->rowStart.push_back(matrix->columns.size());
    }
  }
}

int* Assembly::offsetsOf(size_t cell, int place) { return &offsets_[(cell * active_.size() + place) * active_.size()]; }

void Assembly::addCell(const CellMatrix& local) {
  const Cells& cells = *system_->cells;
  const int d = cells.dimension, count = int(active_.size()), nodes = system_->isSolvedFor(0) ? cells.cellNodes : 0;
  const size_t step = size_t(local.size) * local.stride;
  for (int i = 0; i < count; i++) {
    const int first = rowOf[local.sites[active_[i]]];
    if (first < 0) continue;
    const int* offsets = offsetsOf(local.cell, i);
    for (int a = 0; a < (i < nodes ? d : 1); a++) {
      double* row = &matrix->values[matrix->rowStart[first + a]];
      const double* entries = local.entries + (cells.localUnknownOf(active_[i]) + a) * local.stride;
      for (int j = 0; j < nodes; j++) {
        if (offsets[j] < 0) continue;
        const double* entry = entries + j * d * step;
        row[offsets[j]] += entry[0];
        row[offsets[j] + 1] += entry[step];
        if (d == 3) row[offsets[j] + 2] += entry[2 * step];
      }
      entries += (d - 1) * cells.cellNodes * step;
      for (int j = nodes; j < count; j++)
        if (offsets[j] >= 0) row[offsets[j]] += entries[active_[j] * step];
    }
  }
}

void Assembly::assemble(Threads& threads, const Form& form) {
  matrix->values.assign(matrix->columns.size(), 0);
  const auto add = [this](const CellMatrix& local) { addCell(local); };
  forEachCellMatrix(*system_->cells, threads, form, add);
  forEachFacetMatrix(*system_->cells, form, add);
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
