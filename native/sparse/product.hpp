// C -= A B, blocked for the registers and the cache.
#pragma once

#include "blocks.hpp"

namespace eddy {

// A tile of C stays in registers. Without a fused multiply-add the products need some of the sixteen.
#if defined(__FMA__) || defined(__aarch64__)
inline constexpr int kTileVectors = 3;
#else
inline constexpr int kTileVectors = 2;
#endif
inline constexpr int kTileColumns = 4;

// A is copied in blocks that stay in the second-level cache.
inline constexpr int kMostDepth = 128;
inline constexpr int kPackedVectors = 24;
template <class T>
inline constexpr size_t kPackedSize = size_t(kPackedVectors) * kLanes<T>* kMostDepth;

template <class T, int Vectors>
EDDY_INLINE void packTile(Block<T> a, int depth, T* packed) {
  for (int k = 0; k < depth; k++, packed += Vectors * kLanes<T>) {
    EDDY_UNROLL
    for (int v = 0; v < Vectors; v++) store(packed + v * kLanes<T>, load(a.column(k) + v * kLanes<T>));
  }
}

template <class T, int Vectors>
EDDY_INLINE void subtractTile(Block<T> c, const T* packed, Block<T> b, int depth) {
  Simd<T> sums[kTileColumns][Vectors] = {};
  for (int k = 0; k < depth; k++, packed += Vectors * kLanes<T>) {
    EDDY_UNROLL
    for (int j = 0; j < kTileColumns; j++) {
      const Simd<T> factor = broadcast(b.column(j)[k]);
      EDDY_UNROLL
      for (int v = 0; v < Vectors; v++) sums[j][v] += load(packed + v * kLanes<T>) * factor;
    }
  }
  EDDY_UNROLL
  for (int j = 0; j < kTileColumns; j++) {
    EDDY_UNROLL
    for (int v = 0; v < Vectors; v++)
      store(c.column(j) + v * kLanes<T>, load(c.column(j) + v * kLanes<T>) - sums[j][v]);
  }
}

// Works on whole vectors and whole tiles of columns, so the blocks must be padded to them.
template <class T>
void subtractProduct(Block<T> c, Block<T> a, Block<T> b, int rows, int columns, int depth, T* packed) {
  const int vectors = vectorsFor<T>(rows);
  for (int first = 0; first < vectors; first += kPackedVectors) {
    const int end = std::min(vectors, first + kPackedVectors);
    const auto tileOfA = [&](int v) { return packed + (v - first) * kLanes<T> * depth; };
    for (int v = first; v < end; v += kTileVectors)
      withConstant<kTileVectors>(end - v, [&](auto n) { packTile<T, n>(a.from(v * kLanes<T>, 0), depth, tileOfA(v)); });
    for (int j = 0; j < columns; j += kTileColumns)
      for (int v = first; v < end; v += kTileVectors)
        withConstant<kTileVectors>(
            end - v, [&](auto n) { subtractTile<T, n>(c.from(v * kLanes<T>, j), tileOfA(v), b.from(0, j), depth); });
  }
}

}  // namespace eddy
