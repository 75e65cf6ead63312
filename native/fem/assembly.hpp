// The sparse matrix of a system's free unknowns.
#pragma once

#include "../sparse/matrix.hpp"
#include "system.hpp"

namespace eddy {

class Assembly {
 public:
  // `pinned` pressure sites are left out like held ones. Only the pattern is built.
  Assembly(std::shared_ptr<System> system, const std::vector<int>& pinned);

  std::shared_ptr<SparseMatrix> matrix = std::make_shared<SparseMatrix>();
  // For each site its first row, or −1. Rows keep the order of the sites.
  std::vector<int> rowOf;
  // For each row its index in a vector.
  std::vector<int> unknownOf;

  // A slip node with projector Q gets Q A Q, and a multiple of I − Q on its diagonal.
  void assemble(Threads& threads, const Form& form, const double* wind);

 private:
  void buildPattern();
  int* offsetsOf(size_t cell, int site);
  // matrix += a cell's matrix, whose entry (row, column) is entries[(column * size + row) * stride].
  void addCell(size_t cell, const double* entries, int sites, int size, int stride);
  void constrainSlip();

  std::shared_ptr<System> system_;
  // Where no velocity is free, the offsets start at the pressure's sites.
  int firstSite_ = 0;
  // [cell][row site][column site]: where that column starts within the row.
  std::vector<int> offsets_;
};

}  // namespace eddy
