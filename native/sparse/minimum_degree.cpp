#include "minimum_degree.hpp"

#include <algorithm>
#include <bit>
#include <climits>

namespace eddy {

void MinimumDegree::readPiece(const std::vector<int>& piece) {
  vertices_.clear();
  const auto number = [&](int v) {
    if (localOf_[v] >= 0) return;
    localOf_[v] = int(vertices_.size());
    vertices_.push_back(v);
  };
  for (int v : piece) number(v);
  for (int v : piece)
    for (int u : graph_.around(v)) number(u);

  words_ = int(vertices_.size() + 63) / 64;
  adjacency_.assign(piece.size() * words_, 0);
  degrees_.clear();
  for (int v : piece) {
    uint64_t* bits = row(localOf_[v]);
    const auto insert = [&](int u) { bits[localOf_[u] / 64] |= uint64_t(1) << localOf_[u] % 64; };
    insert(v);
    for (int u : graph_.around(v)) insert(u);
    degrees_.push_back(int(graph_.around(v).size()) + 1);
  }
  for (int v : vertices_) localOf_[v] = -1;
}

// The pivot's neighbours become a clique.
void MinimumDegree::eliminate(int pivot) {
  const uint64_t* clique = row(pivot);
  degrees_[pivot] = INT_MAX;
  for (int word = 0; word < words_; word++) {
    for (uint64_t rest = clique[word]; rest; rest &= rest - 1) {
      const int v = 64 * word + std::countr_zero(rest);
      if (v >= int(degrees_.size())) return;
      if (v == pivot) continue;
      uint64_t* bits = row(v);
      int degree = -1;
      for (int w = 0; w < words_; w++) degree += std::popcount(bits[w] |= clique[w]);
      bits[pivot / 64] ^= uint64_t(1) << pivot % 64;
      degrees_[v] = degree;
    }
  }
}

void MinimumDegree::order(const std::vector<int>& piece, int* order) {
  readPiece(piece);
  for (size_t done = 0; done < piece.size(); done++) {
    const int pivot = int(std::min_element(degrees_.begin(), degrees_.end()) - degrees_.begin());
    order[done] = piece[pivot];
    eliminate(pivot);
  }
}

}  // namespace eddy
