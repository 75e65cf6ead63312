// The matrices of all cells and facet points, one after the other.
#pragma once

#include "integrals.hpp"
#include "system.hpp"

namespace eddy {

struct CellMatrix {
  int cell;
  const int* sites;
  const double* entries;
  int size, stride;

  double operator()(int row, int column) const { return entries[(column * size + row) * stride]; }
};

// fill(batch, lanes) writes matrices as batchMatrix does. Calls of add(matrix) that run at once share no site.
template <class Fill, class Add>
void forEachCellMatrix(const Cells& cells, Threads& threads, const Fill& fill, const Add& add) {
  const int size = cells.cellUnknowns();
  std::vector<AlignedVector<Lanes>> scratch(threads.size());
  cells.forEachRange(threads, [&](size_t begin, size_t end, int member) {
    scratch[member].resize(size * size);
    const double* lanes = reinterpret_cast<const double*>(scratch[member].data());
    for (size_t batch = begin; batch < end; batch++) {
      fill(batch, scratch[member].data());
      for (int lane = 0; lane < cells.batches[batch].size; lane++) {
        const int cell = cells.batches[batch].cells[lane];
        add(CellMatrix{cell, cells.sitesOf(cell), lanes + lane, size, kBatch});
      }
    }
  });
}

// These matrices hold only the velocity unknowns of their cells.
template <class Add>
void forEachFacetMatrix(const System& system, const Form& form, const double* wind, const Add& add) {
  const int size = system.cells->dimension * system.cells->cellNodes;
  std::vector<double> entries(size * size);
  for (size_t point = 0; system.facets && point < system.facets->size(); point++) {
    const int cell = system.facets->cellOf(point);
    system.facets->pointMatrix(point, form, wind, entries.data());
    add(CellMatrix{cell, system.cells->sitesOf(cell), entries.data(), size, 1});
  }
}

}  // namespace eddy
