// The matrices of all cells and facets, one after the other.
#pragma once

#include "boundary_integrals.hpp"
#include "integrals.hpp"

namespace eddy {

template <class Number>
struct CellMatrixOf {
  int cell;
  const int* sites;
  const Number* entries;
  int size, stride;

  Number operator()(int row, int column) const { return entries[(column * size + row) * stride]; }
};
using CellMatrix = CellMatrixOf<double>;

// Calls add(matrix) for each cell of a batch, whose matrices are [column][row] over a cell's unknowns.
template <class Add>
void forEachLane(const Cells& cells, size_t batch, const Lanes* matrices, const Add& add) {
  for (int lane = 0; lane < cells.batches[batch].size; lane++) {
    const int cell = cells.batches[batch].cells[lane];
    add(CellMatrix{cell, cells.sitesOf(cell), reinterpret_cast<const double*>(matrices) + lane, cells.cellUnknowns(),
                   kBatch});
  }
}

// Calls of add(matrix) that run at once share no site.
template <class Add>
void forEachCellMatrix(const Cells& cells, Threads& threads, const Form& form, const Add& add) {
  forEachBatchMatrix(cells, threads, form,
                     [&](size_t batch, const Lanes* matrices) { forEachLane(cells, batch, matrices, add); });
}

template <class Add>
void forEachFacetMatrix(const Cells& cells, const Form& form, const Add& add) {
  forEachBoundaryMatrix(form, [&](int cell, const double* entries) {
    add(CellMatrix{cell, cells.sitesOf(cell), entries, cells.cellUnknowns(), 1});
  });
}

}  // namespace eddy
