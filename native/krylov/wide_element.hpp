// Two batches of cells side by side, in single precision. Each lane is a cell.
#pragma once

#include "../fem/element.hpp"
#include "wide_lanes.hpp"

namespace eddy {

EDDY_INLINE Wide narrow(Lanes low, Lanes high) {
  typedef float Half __attribute__((vector_size(kSimdBytes / 2)));
  return join(__builtin_convertvector(low, Half), __builtin_convertvector(high, Half));
}

// y[row][c] (+)= Σ_k table[row * RowStride + k * DepthStride] x[k][c]
template <int Rows, int Depth, int Width, int RowStride, int DepthStride, bool Adds>
EDDY_INLINE void contractWide(const float* table, const Wide* __restrict x, Wide* __restrict y) {
  constexpr int kMost = kAccumulators / Width, kBlocks = (Rows + kMost - 1) / kMost;
  constexpr int kBlock = (Rows + kBlocks - 1) / kBlocks, kRest = Rows % kBlock;
#pragma GCC unroll 1
  for (int first = 0; first + kBlock <= Rows; first += kBlock, table += kBlock * RowStride, y += kBlock * Width) {
    Wide sums[kBlock][Width];
#pragma GCC unroll 24
    for (int i = 0; i < kBlock * Width; i++) sums[i / Width][i % Width] = Adds ? y[i] : Wide{};
#pragma GCC unroll 1
    for (int k = 0; k < Depth; k++) {
#pragma GCC unroll 24
      for (int row = 0; row < kBlock; row++)
        for (int c = 0; c < Width; c++) sums[row][c] += table[row * RowStride + k * DepthStride] * x[k * Width + c];
    }
#pragma GCC unroll 24
    for (int i = 0; i < kBlock * Width; i++) y[i] = sums[i / Width][i % Width];
  }
  if constexpr (kRest > 0) contractWide<kRest, Depth, Width, RowStride, DepthStride, Adds>(table, x, y);
}

inline size_t pairCount(const Cells& cells) { return (cells.batches.size() + 1) / 2; }

// The last batch stands in for one that is missing.
inline std::array<size_t, 2> batchesOfPair(const Cells& cells, size_t pair) {
  return {2 * pair, std::min(2 * pair + 1, cells.batches.size() - 1)};
}

class WideElement {
 public:
  WideElement(const Cells& cells, size_t pair) : batches(batchesOfPair(cells, pair)) {
    for (int lane = 0; lane < kWide; lane++)
      sites_[lane] = cells.sitesOf(cells.batches[batches[lane / kBatch]].cells[lane % kBatch]);
  }

  const std::array<size_t, 2> batches;

  // Reads `Width` lanes of each of `Count` sites, from the cell's site `first` on.
  template <int Count, int Width>
  EDDY_INLINE void gather(const Quad* bySite, int first, Wide* nodal) const {
    for (int i = 0; i < Count; i++) {
      Wide rows[4];
#pragma GCC unroll 4
      for (int k = 0; k < 4; k++)
        rows[k] = lanes::joinQuads<kWide / 4>(k, [&](int lane) { return bySite[sites_[lane][first + i]]; });
      lanes::transpose(rows);
      for (int c = 0; c < Width; c++) nodal[i * Width + c] = rows[c];
    }
  }

  // Adds the lanes from `begin` to `end`.
  template <int Count, int Width>
  EDDY_INLINE void scatter(const Wide* nodal, int first, int begin, int end, Quad* bySite) const {
    Wide rows[Count][4];
    for (int i = 0; i < Count; i++) {
      for (int c = 0; c < 4; c++) rows[i][c] = c < Width ? nodal[i * Width + c] : Wide{};
      lanes::transpose(rows[i]);
    }
    for (int lane = begin; lane < end; lane++) {
      const int* sites = sites_[lane] + first;
      const float* values = reinterpret_cast<const float*>(&rows[0][lane % 4]) + lane / 4 * 4;
#pragma GCC unroll 20
      for (int i = 0; i < Count; i++) bySite[sites[i]] += loadQuad(values + i * 4 * kWide);
    }
  }

 private:
  const int* sites_[kWide];
};

}  // namespace eddy
