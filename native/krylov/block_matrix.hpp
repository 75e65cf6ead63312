// Sparse matrices of D × D blocks in single precision. A column of a block is one SIMD register.
#pragma once

#include "rows.hpp"

namespace eddy {

using Floats = std::vector<float>;

// The first D lanes count. Arrays of blocks end in some slack, so that the others can be read.
typedef float Quad __attribute__((vector_size(16)));
inline constexpr size_t kSlack = 4;

EDDY_INLINE Quad loadQuad(const float* from) {
  Quad value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <int D>
EDDY_INLINE Quad loadNode(const float* from) {
  return Quad{from[0], D > 1 ? from[1] : 0, D > 2 ? from[2] : 0, 0};
}

template <int D>
EDDY_INLINE void storeNode(float* to, Quad value) {
  for (int c = 0; c < D; c++) to[c] = value[c];
}

// Blocks are stored by columns.
template <int D>
EDDY_INLINE Quad blockTimes(const float* block, const float* x) {
  Quad sum = loadQuad(block) * x[0];
  for (int c = 1; c < D; c++) sum += loadQuad(block + c * D) * x[c];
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
    for (int half : {row, size + row})
      for (int entry = halves.start[half]; entry < halves.start[half + 1]; entry++) visit(entry, column(entry));
  }
};

template <int D>
struct BlockMatrix {
  const BlockPattern* pattern;
  Floats values{};

  void setZero() { values.assign(pattern->entries() * D * D + kSlack, 0); }
  float* block(int entry) { return &values[size_t(entry) * D * D]; }
  const float* block(int entry) const { return &values[size_t(entry) * D * D]; }
  float* at(int row, int column) { return block(pattern->find(row, column)); }

  // Σ block · x[column] over a range of entries.
  EDDY_INLINE Quad sum(int begin, int end, const float* x) const {
    Quad total = {};
    for (int entry = begin; entry < end; entry++)
      total += blockTimes<D>(block(entry), x + size_t(pattern->column(entry)) * D);
    return total;
  }

  EDDY_INLINE Quad leftSum(int row, const float* x) const {
    return sum(pattern->halves.start[row], pattern->halves.start[row + 1], x);
  }

  // out = b + sign · A x, where `out` may be `b`
  void multiplyAdd(Threads& threads, const float* b, float sign, const float* x, float* out) const {
    threads.split(pattern->size, kRowGrain, [&](size_t begin, size_t end, int) {
      for (int row = int(begin); row < int(end); row++) {
        const Quad product = leftSum(row, x) + sum(pattern->diagonal(row), pattern->rowEnd(row), x);
        storeNode<D>(out + size_t(row) * D, loadNode<D>(b + size_t(row) * D) + sign * product);
      }
    });
  }
};

}  // namespace eddy
