// What the preconditioner needs of the other ranks. This base class is that of a serial run.
//
// As in fem/halo.hpp, the ranks' right-hand sides and matrices are parts of a sum, and their solutions agree.
#pragma once

#include "block_matrix.hpp"

namespace eddy {

// Solves with a small matrix that couples the whole domain.
class CoarseSolver {
 public:
  virtual ~CoarseSolver() = default;
  // `blocks` are the values of a BlockMatrix.
  virtual void factor(Threads& threads, const float* blocks) = 0;
  virtual void solve(Threads& threads, double* x) = 0;
  // What `factor` will allocate.
  virtual double bytes(int threads) const = 0;
};

enum class CoarseKind { kLaplacian, kTransport };

class Decomposition {
 public:
  virtual ~Decomposition() = default;

  // Whether this is the first rank that passes true.
  virtual bool isFirstWith(bool holds) const { return holds; }
  // How many ranks have an unknown.
  virtual int copiesOf(int) const { return 1; }
  // Replaces the values of some shared unknowns by their sums over the ranks.
  virtual void addUp(std::span<const int>, std::span<double>) const {}
  // The same for blocks of a matrix, each named by the first unknowns of its row and its column.
  virtual void addUpBlocks(std::span<const std::array<int, 2>>, std::span<float>, int) const {}
  // For blocks of `width` rows. `unknowns` has the first unknown of each row of the pattern.
  virtual std::unique_ptr<CoarseSolver> coarseSolver(const BlockPattern& pattern, int width,
                                                     const std::vector<int>& unknowns, CoarseKind kind) const;
};

// The rows of a field that other ranks have too.
template <int W>
class SharedRows {
 public:
  SharedRows(const Decomposition& ranks, const Cells& cells, const Rows& rows) : ranks_(ranks) {
    for (int row = 0; row < rows.size(); row++) {
      const int first = cells.unknownOf(rows.siteOf[row]);
      if (ranks.copiesOf(first) == 1) continue;
      rows_.push_back(row);
      for (int c = 0; c < W; c++) unknowns_.push_back(first + c);
    }
    values_.resize(unknowns_.size());
  }

  bool isEmpty() const { return rows_.empty(); }
  void addUp(Quad* x) { exchange(x, false); }
  void average(Quad* x) { exchange(x, true); }

  // Makes this rank's part of a matrix the whole matrix's rows and columns of this rank.
  void addUp(BlockMatrix<W>& matrix) const {
    std::vector<std::array<int, 2>> places;
    std::vector<int> entries;
    Floats blocks;
    for (size_t i = 0; i < rows_.size(); i++) {
      matrix.pattern->forEachIn(rows_[i], [&](int entry, int column) {
        const auto found = std::lower_bound(rows_.begin(), rows_.end(), column);
        if (found == rows_.end() || *found != column) return;
        places.push_back({unknowns_[i * W], unknowns_[(found - rows_.begin()) * W]});
        entries.push_back(entry);
        blocks.insert(blocks.end(), matrix.block(entry), matrix.block(entry) + W * W);
      });
    }
    ranks_.addUpBlocks(places, blocks, W * W);
    for (size_t i = 0; i < entries.size(); i++) std::copy_n(&blocks[i * W * W], W * W, matrix.block(entries[i]));
  }

 private:
  void exchange(Quad* x, bool averages) {
    for (size_t i = 0; i < rows_.size(); i++)
      storeNode<W>(&values_[i * W], x[rows_[i]] / float(averages ? ranks_.copiesOf(unknowns_[i * W]) : 1));
    ranks_.addUp(unknowns_, values_);
    for (size_t i = 0; i < rows_.size(); i++) x[rows_[i]] = loadNode<W>(&values_[i * W]);
  }

  const Decomposition& ranks_;
  std::vector<int> rows_, unknowns_;
  std::vector<double> values_;
};

}  // namespace eddy
