// Which rank gets which cell.
#pragma once

#include "library.hpp"

namespace eddy {

// Every rank gives the neighbours of its own run of cells, by compressed rows, and learns the ranks of all cells.
void partitionCells(const Integers& start, const Integers& neighbours, Integers& ranks);

}  // namespace eddy
