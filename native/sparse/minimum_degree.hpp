// Orders a small piece of a graph by minimum degree. Its halo, the neighbours that are eliminated later, counts too.
#pragma once

#include <cstdint>

#include "dissection.hpp"

namespace eddy {

class MinimumDegree {
 public:
  explicit MinimumDegree(const Graph& graph) : graph_(graph), localOf_(graph.size(), -1) {}
  // Writes the piece's vertices to `order`.
  void order(const std::vector<int>& piece, int* order);

 private:
  void readPiece(const std::vector<int>& piece);
  void eliminate(int pivot);
  uint64_t* row(int local) { return adjacency_.data() + size_t(local) * words_; }

  const Graph& graph_;
  std::vector<int> localOf_, vertices_, degrees_;
  // The elimination graph: a set of bits for each vertex of the piece, which holds the vertex itself.
  std::vector<uint64_t> adjacency_;
  int words_ = 0;
};

}  // namespace eddy
