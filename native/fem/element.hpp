// One batch of Taylor-Hood cells: gather, interpolate, test, scatter. Each lane is a cell.
#pragma once

#include "cells.hpp"

namespace eddy {

// The sums that fit in registers. Without fused multiply-add, products need registers too.
inline constexpr int kAccumulators = kSimdBytes == 64 ? 24 : kSimdBytes == 32 ? 12 : 9;

// y[row][c] = Σ_k table[row * Stride + k] x[k][c], for a block of rows that stays in registers.
template <int Rows, int Depth, int Width, int Stride>
EDDY_INLINE void contractBlock(const double* table, const Lanes* x, Lanes* y) {
  Lanes sums[Rows][Width];
  for (int row = 0; row < Rows; row++)
    for (int c = 0; c < Width; c++) sums[row][c] = table[row * Stride] * x[c];
#pragma GCC unroll 1
  for (int k = 1; k < Depth; k++)
    for (int row = 0; row < Rows; row++)
      for (int c = 0; c < Width; c++) sums[row][c] += table[row * Stride + k] * x[k * Width + c];
  for (int row = 0; row < Rows; row++)
    for (int c = 0; c < Width; c++) y[row * Width + c] = sums[row][c];
}

template <int Rows, int Depth, int Width, int Stride = Depth>
__attribute__((noinline)) void contract(const double* table, const Lanes* __restrict x, Lanes* __restrict y) {
  constexpr int kBlock = std::min(Rows, kAccumulators / Width), kRest = Rows % kBlock;
#pragma GCC unroll 1
  for (int row = 0; row + kBlock <= Rows; row += kBlock)
    contractBlock<kBlock, Depth, Width, Stride>(&table[row * Stride], x, y + row * Width);
  if constexpr (kRest > 0)
    contractBlock<kRest, Depth, Width, Stride>(&table[(Rows - kRest) * Stride], x, y + (Rows - kRest) * Width);
}

// The first two components of a velocity lie side by side, so one load or store moves both.
typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));

// The pairs of the lanes first, first + 2, ... side by side.
template <int Count>
EDDY_INLINE auto loadPairs(const double* vector, const int* at) {
  if constexpr (Count == 1) {
    return *reinterpret_cast<const Pair*>(vector + *at);
  } else {
    return join(loadPairs<Count / 2>(vector, at), loadPairs<Count / 2>(vector, at + Count));
  }
}

// Transposes the 2 × 2 block in each pair of lanes.
template <size_t... I>
EDDY_INLINE void transposePairs(Lanes a, Lanes b, Lanes* out, std::index_sequence<I...>) {
  out[0] = __builtin_shufflevector(a, b, (I / 2 * 2 + I % 2 * kBatch)...);
  out[1] = __builtin_shufflevector(a, b, (I / 2 * 2 + 1 + I % 2 * kBatch)...);
}

template <int Dimension, int Degree>
struct Element {
  static constexpr int D = Dimension;
  static constexpr int N = lagrangeNodes(D, Degree), P = lagrangeNodes(D, Degree - 1);
  static constexpr int Q = quadraturePoints(D, Degree);

  // A field or an integrand at all points: [0] goes with the basis, and [1 + k] with its derivative along k.
  template <int Width>
  using Samples = Lanes[D + 1][Q][Width];

  struct Geometry {
    Lanes inverse[D][D], determinant;
  };

  const Cells& cells;
  const int* unknowns;
  const Geometry* geometries;
  bool curved;
  const Lanes* radii;

  Element(const Cells& all, size_t batch)
      : cells(all),
        unknowns(all.unknownsOf(batch)),
        geometries(reinterpret_cast<const Geometry*>(&all.geometry[all.batches[batch].geometry])),
        curved(all.batches[batch].curved),
        radii(all.isAxisymmetric() ? &all.radii[batch * Q] : nullptr) {}

  const Geometry& geometry(int q) const { return geometries[curved ? q : 0]; }
  Lanes weight(int q) const {
    const Lanes planar = cells.weights[q] * geometry(q).determinant;
    return radii ? planar * (kFullTurn * radii[q]) : planar;
  }

  // Reads the `Width` unknowns of each of `Count` sites, from the cell's site `first` on.
  template <int Count, int Width>
  EDDY_INLINE void gather(const double* vector, int first, Lanes* local) const {
    const int* at = unknowns + first * kBatch;
    for (int i = 0; i < Count; i++, at += kBatch) {
      if constexpr (Width > 1)
        transposePairs(loadPairs<kBatch / 2>(vector, at), loadPairs<kBatch / 2>(vector, at + 1), local + i * Width,
                       std::make_index_sequence<kBatch>());
      if constexpr (constexpr int c = Width - 1; Width != 2) {
        Lanes lanes;
        for (int lane = 0; lane < kBatch; lane++) lanes[lane] = vector[at[lane] + c];
        local[i * Width + c] = lanes;
      }
    }
  }

  template <int Count, int Width>
  EDDY_INLINE void scatter(const Lanes* local, int first, double* __restrict vector) const {
    const int* at = unknowns + first * kBatch;
    Lanes pairs[Count][2];
    if constexpr (Width > 1) {
      for (int i = 0; i < Count; i++)
        transposePairs(local[i * Width], local[i * Width + 1], pairs[i], std::make_index_sequence<kBatch>());
    }
    // Neighbouring lanes share nodes. Lane by lane, an addition seldom waits for the last one to the same node.
#pragma GCC unroll 1
    for (int lane = 0; lane < kBatch; lane++) {
      const Pair* own = reinterpret_cast<const Pair*>(&pairs[0][lane % 2]) + lane / 2;
      const double* last = reinterpret_cast<const double*>(local + Width - 1) + lane;
      for (int i = 0; i < Count; i++) {
        double* to = vector + at[i * kBatch + lane];
        if constexpr (Width > 1) *reinterpret_cast<Pair*>(to) += own[i * kBatch];
        if constexpr (Width != 2) to[Width - 1] += last[i * Width * kBatch];
      }
    }
  }

  template <int Count>
  const Table& tableOf() const {
    return Count == N ? cells.velocityTable : cells.pressureTable;
  }

  // From the nodes of the velocity (Count = N) or the pressure (P) to the points: the values alone with Rows = 1, and
  // their derivatives too with D + 1.
  template <int Count, int Width, int Rows>
  void interpolate(const Lanes* nodal, Lanes* samples) const {
    contract<Rows * Q, Count, Width>(tableOf<Count>().byPoint.data(), nodal, samples);
  }

  // The transpose of `interpolate`.
  template <int Count, int Width, int Rows>
  void test(const Lanes* integrand, Lanes* nodal) const {
    contract<Count, Rows * Q, Width, (D + 1) * Q>(tableOf<Count>().byNode.data(), integrand, nodal);
  }

  template <int Count, int Width, int Rows>
  void sample(const double* vector, int first, Lanes* samples) const {
    Lanes nodal[Count * Width];
    gather<Count, Width>(vector, first, nodal);
    interpolate<Count, Width, Rows>(nodal, samples);
  }

  // The velocity and its derivatives.
  void sample(const double* vector, Samples<D>& samples) const { sample<N, D, D + 1>(vector, 0, samples[0][0]); }
};

// Calls job.template operator()<Element<D, K>>() with the element of these cells.
template <class Job>
void withElement(const Cells& cells, const Job& job) {
  switch (10 * cells.dimension + cells.degree) {
    case 22:
      return job.template operator()<Element<2, 2>>();
    case 23:
      return job.template operator()<Element<2, 3>>();
    case 24:
      return job.template operator()<Element<2, 4>>();
    case 32:
      return job.template operator()<Element<3, 2>>();
    default:
      return job.template operator()<Element<3, 3>>();
  }
}

}  // namespace eddy
