// One triangle of incomplete factors, laid out for a sweep.
//
// Rows are short, and most need the one before. So that a sweep neither guesses where a row ends nor waits for its
// result, the rows are cut into equal strips, and strips that do not need each other form tiles. Blocks that are too
// small to matter are left out.
#pragma once

#include <span>

#include "tile.hpp"

namespace eddy {

template <int W>
class PackedTriangle {
 public:
  // The blocks that are left out make up for those that fill the tiles.
  static constexpr size_t kBlockBytes = sizeof(Tile<W>) / kTileStrips / kStripBlocks;

  // Starts again, with room for about that many rows and blocks. Pages that are never written take no memory.
  void reset(size_t rows, size_t blocks) {
    windows_.clear();
    tiles_.clear();
    tiles_.reserve((blocks / kStripBlocks + rows) / kTileStrips);
  }

  // Appends a row of blocks whose entries are relative to a unit diagonal. It is next to the row before.
  void addRow(int row, std::span<const int> columns, const float* blocks) {
    int keptColumns[kStripBlocks], count = 0, level = 0;
    const float* kept[kStripBlocks];
    for (size_t i = 0; i < columns.size(); i++, blocks += W * W) {
      if (std::none_of(blocks, blocks + W * W, [](float entry) { return std::abs(entry) > kNegligible; })) continue;
      const size_t back = std::abs(row - columns[i]);
      if (back <= rowLevels_.size()) level = std::max(level, rowLevels_[rowLevels_.size() - back] + 1);
      keptColumns[count] = columns[i];
      kept[count++] = blocks;
      if (count == kStripBlocks) strips_.emplace_back(row, std::exchange(count, 0), keptColumns, kept);
    }
    if (count > 0) strips_.emplace_back(row, count, keptColumns, kept);
    stripLevels_.resize(strips_.size(), level);
    rowLevels_.push_back(level);
    if (rowLevels_.size() == kWindowRows) finishWindow();
  }

  // A row's level is above those of the rows that it needs. The tiles are stored by rising levels. This must also
  // follow the last row.
  void finishWindow() {
    std::vector<Level> levels(rowLevels_.size());
    for (size_t i = 0, inRow = 0; i < strips_.size(); i++) {
      inRow = i > 0 && strips_[i].row == strips_[i - 1].row ? inRow + 1 : 1;
      Level& level = levels[stripLevels_[i]];
      level.tiles = std::max({level.tiles, inRow, level.strips++ / kTileStrips + 1});
    }
    size_t end = tiles_.size();
    for (Level& level : levels) level.firstTile = std::exchange(end, end + level.tiles);
    tiles_.resize(end);
    // Strips are dealt out in turn, which gives those of one row to different tiles.
    for (size_t i = 0; i < strips_.size(); i++) {
      Level& level = levels[stripLevels_[i]];
      tiles_[level.firstTile + level.dealt % level.tiles].set(int(level.dealt / level.tiles), strips_[i]);
      level.dealt++;
    }
    windows_.push_back({int(rowLevels_.size()), end});
    strips_.clear();
    stripLevels_.clear();
    rowLevels_.clear();
  }

  // x −= (this triangle) x, in the order of the rows. The i-th row is changed between prepare(i) and use(i).
  template <class Prepare, class Use>
  EDDY_INLINE void sweep(Quad* x, const Prepare& prepare, const Use& use) const {
    const Tile<W>* tiles = tiles_.data();
    size_t at = 0;
    int first = 0;
    for (const auto [rows, end] : windows_) {
      for (int i = first; i < first + rows; i++) prepare(i);
      for (; at < end; at++) {
        for (size_t byte = 0; byte < sizeof(Tile<W>); byte += 64)
          __builtin_prefetch(reinterpret_cast<const char*>(tiles + at) + kPrefetchBytes + byte);
        tiles[at].subtractProduct(x);
      }
      for (int i = first; i < first + rows; i++) use(i);
      first += rows;
    }
  }

 private:
  static constexpr float kNegligible = 0.03f;
  // Rows change places only within a window, whose unknowns stay in the cache.
  static constexpr size_t kWindowRows = 4096, kPrefetchBytes = 4096;

  struct Level {
    size_t strips, tiles, firstTile, dealt;
  };
  struct Window {
    int rows;
    size_t end;
  };

  AlignedVector<Tile<W>> tiles_;
  std::vector<Window> windows_;
  // Of the unfinished window.
  std::vector<Strip<W>> strips_;
  std::vector<int> stripLevels_, rowLevels_;
};

}  // namespace eddy
