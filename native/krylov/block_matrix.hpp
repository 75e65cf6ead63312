// Sparse matrices of W × W blocks in single precision. A column of a block is one SIMD register.
#pragma once

#include "../sparse/buffer.hpp"
#include "quad.hpp"
#include "rows.hpp"

namespace eddy {

// Blocks are stored by columns.
template <int W, class Vector>
EDDY_INLINE Quad blockTimes(const float* block, const Vector& x) {
  Quad sum = loadQuad(block) * x[0];
  for (int c = 1; c < W; c++) sum += loadQuad(block + c * W) * x[c];
  return sum;
}

// The place of a column that the list is known to hold.
EDDY_INLINE int findEntry(const Graph& lists, int list, int column) {
  const int* columns = lists.neighbours.data();
  int at = lists.start[list];
  for (int count = lists.start[list + 1] - at; count > 1; count -= count / 2)
    at += columns[at + count / 2] <= column ? count / 2 : 0;
  return at;
}

// All entries left of the diagonal come first and then all others, so that a triangular sweep reads one stream.
class BlockPattern {
 public:
  explicit BlockPattern(const Graph& couplings) : size(couplings.size()) {
    halves.neighbours.reserve(couplings.neighbours.size());
    for (bool left : {true, false}) {
      for (int row = 0; row < size; row++) {
        for (int column : couplings.around(row))
          if ((column < row) == left) halves.neighbours.push_back(column);
        halves.start.push_back(int(halves.neighbours.size()));
      }
    }
  }

  int size;
  Graph halves;

  size_t entries() const { return halves.neighbours.size(); }
  int column(int entry) const { return halves.neighbours[entry]; }
  int diagonal(int row) const { return halves.start[size + row]; }
  int rowEnd(int row) const { return halves.start[size + row + 1]; }
  int find(int row, int column) const { return findEntry(halves, column < row ? row : size + row, column); }

  // Calls visit(entry, column) with rising columns.
  template <class Visit>
  void forEachIn(int row, const Visit& visit) const {
    for (int entry = halves.start[row], end = halves.start[row + 1]; entry < end; entry++) visit(entry, column(entry));
    for (int entry = diagonal(row), end = rowEnd(row); entry < end; entry++) visit(entry, column(entry));
  }
};

template <int W>
struct BlockMatrix {
  const BlockPattern* pattern;
  // Absent until `setZero`.
  std::unique_ptr<Buffer<float>> values{};

  // All threads share the new pages, which cost far more than filling them.
  void setZero(Threads& threads) {
    constexpr size_t kGrain = 1 << 20;
    if (!values) values = std::make_unique<Buffer<float>>(double(pattern->entries()) * W * W + kSlack);
    threads.split(values->size(), kGrain,
                  [&](size_t begin, size_t end, int) { std::fill(block(0) + begin, block(0) + end, 0.0f); });
  }
  float* block(int entry) { return values->data() + size_t(entry) * W * W; }
  const float* block(int entry) const { return values->data() + size_t(entry) * W * W; }
  float* at(int row, int column) { return block(pattern->find(row, column)); }

  float trace(int entry) const {
    float sum = 0;
    for (int c = 0; c < W; c++) sum += block(entry)[c * W + c];
    return sum;
  }

  EDDY_INLINE Quad rowTimes(int row, const Quad* x) const {
    QuadSum sum;
    pattern->forEachIn(row, [&](int entry, int column) { sum.add(blockTimes<W>(block(entry), x[column])); });
    return sum.total();
  }
};

}  // namespace eddy
