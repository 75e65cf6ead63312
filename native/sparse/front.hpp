// A supernode's dense frontal matrix, and the elimination of its pivots.
#pragma once

#include "factors.hpp"
#include "pivot_block.hpp"
#include "product.hpp"

namespace eddy {

// Rows of zeros above and below make the border start and end at whole vectors, and columns of zeros on the right
// complete the last tile.
template <class T>
struct FrontShape {
  explicit FrontShape(const Supernode& node)
      : lead(roundUp(node.pivots, kLanes<T>) - node.pivots),
        borderStride(roundUp(node.border, kLanes<T>)),
        stride(lead + node.pivots + borderStride),
        columns(node.pivots + roundUp(node.border, kTileColumns)) {
    if (stride * sizeof(T) % 1024 == 0) stride += kLanes<T>;  // or the columns would compete for a few cache sets
  }

  int lead, borderStride, stride, columns;
};

template <class T>
class Front {
 public:
  // `packed` has kPackedSize numbers for each member.
  Front(const Supernode& node, T* memory, const Crew& crew, T* packed)
      : node_(node), shape_(node), matrix_{memory + shape_.lead, size_t(shape_.stride)}, crew_(crew), packed_(packed) {}

  T& operator()(int i, int j) const { return matrix_.column(j)[i]; }

  void clear() const {
    crew_.split(shape_.columns, 1, double(shape_.stride) * shape_.columns / kCopyGrain, [&](int begin, int end, int) {
      std::fill(matrix_.column(begin) - shape_.lead, matrix_.column(end) - shape_.lead, T(0));
    });
  }

  // Adds a child's Schur complement, whose rows and columns are `rows` of this front.
  void extendAdd(Block<T> child, const int* rows, int count) const {
    crew_.split(count, 1, double(count) * count / kCopyGrain, [&](int begin, int end, int) {
      Run runs[kMostRuns];
      for (int next = 0; next < count;) {
        const int found = findRuns(rows, count, next, runs);
        for (int j = begin; j < end; j++) {
          const T* from = child.column(j);
          T* to = matrix_.column(rows[j]);
          for (const Run& run : std::span(runs, found))
            store(to + run.to, load(to + run.to) + Simd<T>(Mask(load(from + run.from)) & run.mask));
        }
      }
    });
  }

  // Writes the panels to the factors, and returns how many pivots it replaced. The trailing matrix is updated once
  // for several panels, so that it passes through the cache less often.
  int eliminate(std::span<const Panel> panels, const Factors<T>& factors) const {
    int replaced = 0;
    for (size_t done = 0; done < panels.size(); done += kMostDepth / kPanel<T>) {
      const auto group = panels.subspan(done, std::min<size_t>(kMostDepth / kPanel<T>, panels.size() - done));
      const int size = node_.size(), groupEnd = size - group.back().height;
      for (const Panel& panel : group) {
        const int begin = panel.first - node_.first, end = begin + panel.width;
        replaced += dividePanel(panel, factors);
        update(begin, end, end, size, end, groupEnd);
        update(begin, end, end, groupEnd, groupEnd, size);
      }
      update(group[0].first - node_.first, groupEnd, groupEnd, size, groupEnd, size);
    }
    return replaced;
  }

  // `to` may overlap the front if it does not start after it.
  void moveSchurComplement(T* to) const {
    const Block<T> from = matrix_.from(node_.pivots, node_.pivots);
    for (int j = 0; j < node_.border; j++, to += shape_.borderStride)
      for (int i = 0; i < shape_.borderStride; i += kLanes<T>) store(to + i, load(from.column(j) + i));
  }

 private:
  static constexpr double kCopyGrain = 1 << 15;
  static constexpr double kMultiplyGrain = 1 << 19;
  static constexpr int kMostRuns = 128;
  using Mask = decltype(Simd<T>{} < Simd<T>{});

  // Consecutive rows of a child that fall in one aligned vector of this front.
  struct Run {
    Mask mask;
    int from, to;
  };

  int findRuns(const int* rows, int count, int& next, Run* runs) const {
    Simd<T> lanes;
    for (int i = 0; i < kLanes<T>; i++) lanes[i] = T(i);
    int found = 0;
    while (next < count && found < kMostRuns) {
      const int lane = (rows[next] + shape_.lead) & (kLanes<T> - 1), most = std::min(kLanes<T> - lane, count - next);
      int length = most;
      while (rows[next + length - 1] != rows[next] + length - 1) length--;
      runs[found++] = {(lanes >= T(lane)) & (lanes < T(lane + length)), next - lane, rows[next] - lane};
      next += length;
    }
    return found;
  }

  // Copies columns of `height` numbers with no gaps, from the factors' entry `at` on. Only the last columns must avoid
  // writing past their end.
  static void storeTile(Block<T> from, int height, int columns, const Factors<T>& factors, size_t at) {
    factors.withEntries([&]<class Entry>(Entry* entries) {
      Entry *to = entries + at, *end = to + size_t(height) * columns, last[kPanel<T>];
      for (int j = 0; j < columns; j++, to += height) {
        Entry* target = to + roundUp(height, kLanes<T>) <= end ? to : last;
        for (int i = 0; i < height; i += kLanes<T>) storeEntries(target + i, load(from.column(j) + i));
        if (target == last) std::copy_n(last, height, to);
      }
    });
  }

  // P becomes P⁻¹ and B becomes B P⁻¹, and both go to the factors with R.
  int dividePanel(const Panel& panel, const Factors<T>& factors) const {
    const int width = panel.width, begin = panel.first - node_.first, end = begin + width;
    const int lead = begin == 0 ? shape_.lead : 0;
    const Block<T> diagonal = matrix_.from(begin - lead, begin);
    const PivotBlock<T> pivots(diagonal, lead, width);
    const double shares = 4.0 * panel.height * width * width / kMultiplyGrain;
    crew_.split(panel.height, kPanel<T>, shares, [&](int first, int last, int member) {
      if (member == crew_.firstMember) {
        pivots.divide(diagonal, lead + width + last);
      } else {
        pivots.divide(matrix_.from(end + first, begin), last - first);
      }
      for (int i = first; i < last; i += kPanel<T>)
        storeTile(matrix_.from(end + i, begin), std::min(kPanel<T>, last - i), width, factors,
                  panel.forwardAt + size_t(i) * width);
      if constexpr (kDropsTiny) dropTinyIn(matrix_.from(begin - lead, end + first), width, last - first);
      storeTile(matrix_.from(begin, end + first), width, last - first, factors,
                panel.backwardAt + size_t(first) * width);
    });
    storeTile(matrix_.from(begin, begin), width, width, factors, panel.backwardAt + size_t(panel.height) * width);
    return pivots.replacedPivots();
  }

  static void dropTinyIn(Block<T> block, int rows, int columns) {
    for (int j = 0; j < columns; j++)
      for (int i = 0; i < rows; i += kLanes<T>) store(block.column(j) + i, dropTinyLanes<T>(load(block.column(j) + i)));
  }

  // Subtracts what the pivots from `begin` to `end` give to the rows from `top` and the columns from `left`.
  void update(int begin, int end, int top, int bottom, int left, int right) const {
    const int rows = bottom - top, columns = right - left, depth = end - begin;
    if (rows == 0 || columns == 0) return;
    const auto part = [&](int i, int j, int height, int width, int member) {
      subtractProduct(matrix_.from(i, j), matrix_.from(i, begin), matrix_.from(begin, j), height, width, depth,
                      packed_ + member * kPackedSize<T>);
    };
    const double shares = double(rows) * columns * depth / kMultiplyGrain;
    if (rows > columns) {
      crew_.split(rows, kPanel<T>, shares,
                  [&](int from, int to, int member) { part(top + from, left, to - from, columns, member); });
    } else {
      crew_.split(columns, kTileColumns, shares,
                  [&](int from, int to, int member) { part(top, left + from, rows, to - from, member); });
    }
  }

  const Supernode& node_;
  FrontShape<T> shape_;
  Block<T> matrix_;
  Crew crew_;
  T* packed_;
};

}  // namespace eddy
