// The matrices of all cells, one after the other.
#pragma once

#include "../fem/integrals.hpp"

namespace eddy {

struct CellMatrix {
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
      for (int lane = 0; lane < cells.batches[batch].size; lane++)
        add(CellMatrix{cells.sitesOf(cells.batches[batch].cells[lane]), lanes + lane, size, kBatch});
    }
  });
}

}  // namespace eddy
