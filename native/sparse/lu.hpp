// Supernodal LU in a given order, without a pivot search.
#pragma once

#include <memory>

#include "../core/threads.hpp"
#include "matrix.hpp"

namespace eddy {

// kHalf computes in single precision, and rounds the finished factors. Where the processor cannot, it means kSingle.
enum class Precision { kHalf, kSingle, kDouble };

inline Precision precisionOf(int index) {
  require(index >= 0 && index <= int(Precision::kDouble), "no such precision");
  return Precision(index);
}

class SparseLU : public Object {
 public:
  // The symbolic phase, which reads only the pattern and allocates no factors. `order` lists the unknowns as they
  // are to be eliminated. It is changed only in ways that keep each unknown after its earlier neighbours.
  SparseLU(const SparseMatrix& pattern, const std::vector<int>& order);
  ~SparseLU() override;

  // Equilibrates and factors a matrix of that pattern. Returns how many tiny pivots it had to replace.
  int factor(const SparseMatrix& matrix, Precision precision, Threads& threads);
  // x = A⁻¹ x, as accurately as the factors allow. The caller checks the true residual.
  // With `count` right-hand sides, x[count * unknown + c] belongs to side c, and the factors are read once for all.
  void solve(double* x, Threads& threads, int count = 1);
  // x = factor · A⁻¹ x, for unknowns that lie among others. `places` has their indices in x, as `order` lists them.
  void solveAmong(double* x, const std::vector<int>& places, double factor, Threads& threads);
  // x = A⁻ᵀ x, on one thread, and not in half precision.
  void solveTransposed(double* x);

  int size() const;
  // The unknowns as they are eliminated.
  const std::vector<int>& order() const;
  // Of L and U together, as stored.
  double entries() const;
  // The same without the zeros that merged supernodes store: a measure of the order alone.
  double nonzeros() const;
  double flops() const;
  // The most memory that `factor` will hold, workspace included.
  double bytes(Precision precision, int threads = 1) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace eddy
