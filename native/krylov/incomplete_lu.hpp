// Block LU without fill. Threads follow the stages of the rows, so no coupling between their shares is dropped.
#pragma once

#include <atomic>

#include "../sparse/denormals.hpp"
#include "block_matrix.hpp"
#include "packed_triangle.hpp"

namespace eddy {

template <int W>
class IncompleteLU {
 public:
  explicit IncompleteLU(const Rows& rows) : rows_(rows), triangles_(rows.rangeCount()) {}

  // For each row, the inverse root of the mean of its block's diagonal. The factors are of the matrix scaled by these.
  Floats scales;

  // At most, once factored.
  static double bytes(const BlockPattern& pattern) {
    return double(PackedTriangle<W>::kBlockBytes) * pattern.entries() + (36.0 + 4 * W * W) * pattern.size;
  }

  // Overwrites the matrix. First adds to each diagonal entry `diagonalShift` times the magnitudes in its row. False if
  // the factors are unstable.
  bool factor(Threads& threads, BlockMatrix<W>& matrix, double diagonalShift) {
    const size_t size = rows_.size();
    Quads probe(size), image(size);
    scales.resize(size);
    threads.split(size, kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t row = begin; row < end; row++) {
        scales[row] = 1 / std::sqrt(std::abs(matrix.trace(matrix.pattern->diagonal(int(row)))) / W);
        if (diagonalShift > 0) strengthenDiagonal(matrix, int(row), float(diagonalShift));
        for (size_t c = 0, i = row * W; c < W; c++, i++)
          probe[row][c] = uint32_t(i * i) * 2654435761u >> 31 ? scales[row] : -scales[row];
      }
    });
    threads.split(size, kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t row = begin; row < end; row++) image[row] = matrix.rowTimes(int(row), probe.data());
    });

    std::atomic<bool> positive = true;
    inverses_.resize(size * W * W + kSlack);
    rows_.sweep(threads, true, [&](int begin, int end, int range) {
      const FlushDenormals flush;
      std::vector<int> entryOf(size, -1);
      for (int row = begin; row < end && positive; row++)
        if (!eliminate(matrix, row, entryOf)) positive = false;
      if (positive) pack(matrix, begin, end, triangles_[range]);
    });
    if (!positive) return false;

    // Stable factors give the probe back with an error smaller than itself.
    work_.resize(size);
    solve(threads, image.data(), image.data());
    double error = 0;
    for (size_t row = 0; row < size; row++) {
      const Quad difference = (image[row] - probe[row]) / scales[row];
      error += sumOfNode<W>(difference * difference);
    }
    return error <= kStableError * kStableError * double(size * W);
  }

  // x = (LU)⁻¹ b. They may be one vector.
  void solve(Threads& threads, const Quad* b, Quad* x) {
    Quad* y = work_.data();
    const float *scale = scales.data(), *inverses = inverses_.data();
    rows_.sweep(threads, true, [&](int begin, int, int range) {
      const FlushDenormals flush;
      triangles_[range].lower.sweep(
          y, [=](int i) { y[begin + i] = scale[begin + i] * b[begin + i]; }, [](int) {});
    });
    rows_.sweep(threads, false, [&](int, int end, int range) {
      const FlushDenormals flush;
      const size_t last = end - 1;
      triangles_[range].upper.sweep(
          y, [=](int i) { y[last - i] = blockTimes<W>(inverses + (last - i) * W * W, y[last - i]); },
          [=](int i) { x[last - i] = scale[last - i] * y[last - i]; });
    });
  }

 private:
  static constexpr double kStableError = 0.7;

  // Those of one range of rows. U is divided by its diagonal, and runs from the last row and column.
  struct Triangles {
    PackedTriangle<W> lower, upper;
  };

  void pack(const BlockMatrix<W>& factors, int begin, int end, Triangles& out) {
    const BlockPattern& pattern = *factors.pattern;
    const int* start = pattern.halves.start.data();
    std::vector<int> columns;
    Floats blocks;
    const auto add = [&](int column, const float* block, float scale) {
      columns.push_back(column);
      blocks.resize(std::max(blocks.size(), columns.size() * W * W));
      for (int k = 0; k < W * W; k++) blocks[(columns.size() - 1) * W * W + k] = scale * block[k];
    };
    out.lower.reset(end - begin, start[end] - start[begin]);
    for (int row = begin; row < end; row++) {
      columns.clear();
      for (int entry = start[row]; entry < start[row + 1]; entry++)
        add(pattern.column(entry), factors.block(entry), scales[row] / scales[pattern.column(entry)]);
      out.lower.addRow(row, columns, blocks.data());
    }
    out.lower.finishWindow();
    out.upper.reset(end - begin, pattern.diagonal(end) - pattern.diagonal(begin));
    for (int row = end - 1; row >= begin; row--) {
      const float* inverse = factors.block(pattern.diagonal(row));
      for (int k = 0; k < W * W; k++) inverses_[size_t(row) * W * W + k] = inverse[k] / scales[row] / scales[row];
      columns.clear();
      for (int entry = pattern.rowEnd(row) - 1; entry > pattern.diagonal(row); entry--) {
        float block[W * W];
        for (int c = 0; c < W; c++) storeNode<W>(block + c * W, blockTimes<W>(inverse, factors.block(entry) + c * W));
        add(pattern.column(entry), block, scales[pattern.column(entry)] / scales[row]);
      }
      out.upper.addRow(row, columns, blocks.data());
    }
    out.upper.finishWindow();
  }

  static void strengthenDiagonal(BlockMatrix<W>& matrix, int row, float diagonalShift) {
    float sums[W] = {};
    matrix.pattern->forEachIn(row, [&](int entry, int) {
      for (int c = 0; c < W; c++) sums[c] += std::abs(matrix.block(entry)[c * W + c]);
    });
    for (int c = 0; c < W; c++) matrix.block(matrix.pattern->diagonal(row))[c * W + c] += diagonalShift * sums[c];
  }

  static bool eliminate(BlockMatrix<W>& matrix, int row, std::vector<int>& entryOf) {
    const BlockPattern& pattern = *matrix.pattern;
    pattern.forEachIn(row, [&](int entry, int column) { entryOf[column] = entry; });
    for (int entry = pattern.halves.start[row]; entry < pattern.halves.start[row + 1]; entry++) {
      const int pivot = pattern.column(entry);
      float multiplier[W * W + 4] = {};
      for (int c = 0; c < W; c++)
        storeNode<W>(multiplier + c * W,
                     blockTimes<W>(matrix.block(entry), matrix.block(pattern.diagonal(pivot)) + c * W));
      std::copy_n(multiplier, W * W, matrix.block(entry));
      for (int right = pattern.diagonal(pivot) + 1; right < pattern.rowEnd(pivot); right++) {
        const int target = entryOf[pattern.column(right)];
        for (int c = 0; target >= 0 && c < W; c++) {
          float* column = matrix.block(target) + c * W;
          storeNode<W>(column, loadNode<W>(column) - blockTimes<W>(multiplier, matrix.block(right) + c * W));
        }
      }
    }
    pattern.forEachIn(row, [&](int, int column) { entryOf[column] = -1; });
    return invert(matrix.block(pattern.diagonal(row)));
  }

  // Gauss-Jordan in place. False unless all pivots are positive.
  static bool invert(float* block) {
    for (int k = 0; k < W; k++) {
      if (!(block[k * W + k] > 0)) return false;
      const float inverse = 1 / block[k * W + k];
      block[k * W + k] = 1;
      for (int j = 0; j < W; j++) block[k * W + j] *= inverse;
      for (int i = 0; i < W; i++) {
        if (i == k) continue;
        const float share = block[i * W + k];
        block[i * W + k] = 0;
        for (int j = 0; j < W; j++) block[i * W + j] -= share * block[k * W + j];
      }
    }
    return true;
  }

  const Rows& rows_;
  std::vector<Triangles> triangles_;
  // The inverses of U's diagonal blocks.
  Floats inverses_;
  Quads work_;
};

}  // namespace eddy
