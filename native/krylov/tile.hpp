// Four strips of a preconditioner's matrix, which a product handles together and without a branch. A strip is four
// W × W blocks of one row.
#pragma once

#include <algorithm>
#include <cmath>

#include "../fem/dual.hpp"
#include "wide_lanes.hpp"

namespace eddy {

inline constexpr int kStripBlocks = 4, kTileStrips = 4;

// A block is four words: one for each of its rows, with the entries in ten bits each, and last its column.
template <int W>
struct Strip {
  static constexpr int kBits = 10;

  // Of at least one block. They are stored by columns.
  Strip(int row, int count, const int* columns, const float* const* blocks) : row(row) {
    float largest = 0;
    for (int i = 0; i < count; i++)
      for (int k = 0; k < W * W; k++) largest = std::max(largest, std::abs(blocks[i][k]));
    for (int i = 0; i < kStripBlocks; i++) {
      for (int a = 0; a < W && i < count; a++) words[i][a] = pack(blocks[i] + a, kLargest / largest);
      words[i][3] = columns[i < count ? i : 0];
    }
    unit = largest / kLargest / kOne;
  }

  int row;
  float unit;
  uint32_t words[kStripBlocks][4] = {};

 private:
  static constexpr float kOne = 1 << (32 - kBits), kLargest = 510;

  // An entry is read with those after it as its fraction, so it is rounded with them in place.
  static uint32_t pack(const float* entries, float scale) {
    uint32_t word = 0;
    for (int c = W - 1; c >= 0; c--) {
      word >>= kBits;
      const float value = entries[c * W] * scale - float(word) / kOne;
      if (std::abs(value) <= kLargest + 1) word |= uint32_t(int(value + std::copysign(0.5f, value))) << (32 - kBits);
    }
    return word;
  }
};

template <int W>
class Tile {
 public:
  // The first strip also fills the other places, with a unit of 0.
  void set(int place, const Strip<W>& strip) {
    for (int at = place; at < (place == 0 ? kTileStrips : place + 1); at++) {
      rows_[at] = strip.row;
      units_[at] = at == place ? strip.unit : 0;
      for (int i = 0; i < kStripBlocks; i++) std::copy_n(strip.words[i], 4, words_[i][at]);
    }
  }

  // x −= (this tile) x. The strips must be of different rows, none of which they read.
  EDDY_INLINE void subtractProduct(Quad* x) const {
    constexpr int kQuads = kWide / 4;
    Wide sums[kTileStrips / kQuads];
#pragma GCC unroll 4
    for (int part = 0; part < kTileStrips / kQuads; part++)
      sums[part] = (product(0, part * kQuads, x) + product(1, part * kQuads, x)) +
                   (product(2, part * kQuads, x) + product(3, part * kQuads, x));
    Quad results[kTileStrips];
#pragma GCC unroll 4
    for (int at = 0; at < kTileStrips; at++)
      results[at] = x[rows_[at]] - units_[at] * loadQuad(reinterpret_cast<const float*>(sums) + 4 * at);
      // The first strip comes last, since it also fills the empty places.
#pragma GCC unroll 4
    for (int at = kTileStrips - 1; at >= 0; at--) x[rows_[at]] = results[at];
  }

 private:
  // The i-th block of each strip from `first` on, times its column of x.
  EDDY_INLINE Wide product(int i, int first, const Quad* x) const {
    typedef int32_t Signed __attribute__((vector_size(kSimdBytes)));
    const Wide nodes = lanes::joinQuads<kWide / 4>(0, [&](int lane) { return x[words_[i][first + lane / 4][3]]; });
    const auto term = [&]<int C>() EDDY_INLINE_LAMBDA {
      const Signed entries = Signed(load(words_[i][first]) << C * Strip<W>::kBits);
      return __builtin_convertvector(entries, Wide) * lanes::spread<C>(nodes);
    };
    Wide sum = term.template operator()<0>();
    if constexpr (W > 1) sum += term.template operator()<1>();
    if constexpr (W > 2) sum += term.template operator()<2>();
    return sum;
  }

  uint32_t words_[kStripBlocks][kTileStrips][4];
  uint32_t rows_[kTileStrips];
  float units_[kTileStrips];
};

// With one unknown at a node, each lane is a strip. Vectors of scalars use the first lanes of their quads.
template <>
class Tile<1> {
 public:
  void set(int place, const Strip<1>& strip) {
    for (int at = place; at < (place == 0 ? kTileStrips : place + 1); at++) {
      rows_[at] = strip.row;
      for (int i = 0; i < kStripBlocks; i++) {
        entries_[i][at] = at == place ? strip.unit * float(int32_t(strip.words[i][0])) : 0;
        columns_[i][at] = strip.words[i][3];
      }
    }
  }

  EDDY_INLINE void subtractProduct(Quad* x) const {
    Quad sums = {};
#pragma GCC unroll 4
    for (int i = 0; i < kStripBlocks; i++) sums += entries_[i] * firstLanes(x, columns_[i]);
    const Quad results = firstLanes(x, rows_) - sums;
    for (int at = kTileStrips - 1; at >= 0; at--) x[rows_[at]][0] = results[at];
  }

 private:
  EDDY_INLINE static Quad firstLanes(const Quad* x, const uint32_t* at) {
    return Quad{x[at[0]][0], x[at[1]][0], x[at[2]][0], x[at[3]][0]};
  }

  Quad entries_[kStripBlocks];
  uint32_t columns_[kStripBlocks][kTileStrips], rows_[kTileStrips];
};

}  // namespace eddy
