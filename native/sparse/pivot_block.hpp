// The LU factors of a panel's diagonal block P, and division by it.
#pragma once

#include <cmath>
#include <limits>

#include "blocks.hpp"

namespace eddy {

template <class T>
class PivotBlock {
 public:
  // Factors the block that starts `lead` rows below the top of `source`, and leaves the identity there.
  // lead + width is a whole number of vectors.
  PivotBlock(Block<T> source, int lead, int width) : lead_(lead), width_(width) {
    for (int j = 0; j < width; j++) {
      for (int i = 0; i < lead + width; i += kLanes<T>) {
        store(lu_[j] + i, load(source.column(j) + i));
        store(source.column(j) + i, Simd<T>{});
      }
      source.column(j)[lead + j] = 1;
    }
    withConstant<kPanel<T> / kLanes<T>>(vectorsFor<T>(width), [&](auto n) { factor<n>(); });
  }

  int replacedPivots() const { return replaced_; }

  // X = X P⁻¹ by substitution, on whole vectors of rows.
  void divide(Block<T> x, int rows) const {
    constexpr int kVectors = 6;
    for (int v = 0, vectors = vectorsFor<T>(rows); v < vectors; v += kVectors)
      withConstant<kVectors>(vectors - v, [&](auto n) { divideTile<n>(x.from(v * kLanes<T>, 0)); });
  }

 private:
  // The matrix is equilibrated, so a pivot below round-off is noise. The replacement balances the error that it
  // makes against the growth that it causes.
  T guarded(T pivot) {
    constexpr T kEpsilon = std::numeric_limits<T>::epsilon();
    if (!(std::abs(pivot) < kEpsilon)) return pivot;
    replaced_++;
    return std::copysign(std::sqrt(kEpsilon), pivot);
  }

  template <int Vectors>
  void factor() {
    Simd<T> lane;
    for (int i = 0; i < kLanes<T>; i++) lane[i] = T(i);
    for (int k = 0; k < width_; k++) {
      const int row = lead_ + k;
      const T inverse = inverses_[k] = 1 / guarded(lu_[k][row]);
      Simd<T> multipliers[Vectors];  // zero down to the pivot's row
      EDDY_UNROLL
      for (int v = 0; v < Vectors; v++) {
        auto below = lane > T(row - v * kLanes<T>);
        const Simd<T> column = dropTinyLanes<T>(load(lu_[k] + v * kLanes<T>));
        multipliers[v] = Simd<T>(decltype(below)(dropTinyLanes<T>(column * inverse)) & below);
        store(lu_[k] + v * kLanes<T>, Simd<T>(decltype(below)(column) & ~below) + multipliers[v]);
      }
      for (int j = k + 1; j < width_; j++) {
        const Simd<T> upper = dropTinyLanes<T>(broadcast(lu_[j][row]));
        EDDY_UNROLL
        for (int v = 0; v < Vectors; v++)
          store(lu_[j] + v * kLanes<T>, load(lu_[j] + v * kLanes<T>) - multipliers[v] * upper);
      }
    }
  }

  // x(j) = (x(j) - sum of x(i) lu(i, j) over `count` columns from `first` in steps of Step) * scale
  template <int Vectors, int Step>
  EDDY_INLINE void substitute(Block<T> x, int j, int first, int count, T scale) const {
    Simd<T> sums[Vectors];
    EDDY_UNROLL
    for (int v = 0; v < Vectors; v++) sums[v] = load(x.column(j) + v * kLanes<T>);
    for (int i = first; count > 0; count--, i += Step) {
      const Simd<T> factor = broadcast(lu_[j][lead_ + i]);
      EDDY_UNROLL
      for (int v = 0; v < Vectors; v++) sums[v] -= load(x.column(i) + v * kLanes<T>) * factor;
    }
    EDDY_UNROLL
    for (int v = 0; v < Vectors; v++) store(x.column(j) + v * kLanes<T>, dropTinyLanes<T>(sums[v] * scale));
  }

  template <int Vectors>
  void divideTile(Block<T> x) const {
    for (int j = 0; j < width_; j++) substitute<Vectors, 1>(x, j, 0, j, inverses_[j]);
    for (int j = width_ - 2; j >= 0; j--) substitute<Vectors, -1>(x, j, width_ - 1, width_ - 1 - j, 1);
  }

  alignas(64) T lu_[kPanel<T>][kPanel<T>];
  T inverses_[kPanel<T>];
  int lead_, width_, replaced_ = 0;
};

}  // namespace eddy
