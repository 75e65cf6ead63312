// Small vectors and tensors of any number type, so that a term reads like its formula.
#pragma once

#include "dual.hpp"

namespace eddy {

template <class T, int N>
struct Vector {
  T entries[N];

  EDDY_INLINE T& operator[](int i) { return entries[i]; }
  EDDY_INLINE const T& operator[](int i) const { return entries[i]; }
};

// By rows.
template <class T, int N>
using Tensor = Vector<Vector<T, N>, N>;

// Entry by entry: for `{}` GCC calls on memset, and then keeps the entries in memory.
template <class T>
EDDY_INLINE T zero() {
  T result;
  if constexpr (Numeric<T>) {
    result = T{};
  } else {
    for (auto& entry : result.entries) entry = zero<std::remove_reference_t<decltype(entry)>>();
  }
  return result;
}

template <Numeric S, class T, int N>
EDDY_INLINE auto operator*(const S& factor, const Vector<T, N>& a) {
  Vector<decltype(factor * a[0]), N> product;
  for (int i = 0; i < N; i++) product[i] = factor * a[i];
  return product;
}

template <class A, class B, int N>
EDDY_INLINE auto operator+(const Vector<A, N>& a, const Vector<B, N>& b) {
  Vector<decltype(a[0] + b[0]), N> sum;
  for (int i = 0; i < N; i++) sum[i] = a[i] + b[i];
  return sum;
}

template <class A, class B, int N>
EDDY_INLINE auto operator-(const Vector<A, N>& a, const Vector<B, N>& b) {
  Vector<decltype(a[0] - b[0]), N> difference;
  for (int i = 0; i < N; i++) difference[i] = a[i] - b[i];
  return difference;
}

template <class A, class B, int N>
EDDY_INLINE void operator+=(Vector<A, N>& a, const Vector<B, N>& b) {
  for (int i = 0; i < N; i++) a[i] += b[i];
}

template <Numeric A, Numeric B, int N>
EDDY_INLINE auto dot(const Vector<A, N>& a, const Vector<B, N>& b) {
  auto sum = a[0] * b[0];
  for (int i = 1; i < N; i++) sum += a[i] * b[i];
  return sum;
}

// A tensor times a vector.
template <class A, Numeric B, int N>
EDDY_INLINE auto dot(const Tensor<A, N>& a, const Vector<B, N>& b) {
  Vector<decltype(a[0][0] * b[0]), N> product;
  for (int i = 0; i < N; i++) product[i] = dot(a[i], b);
  return product;
}

// a : b
template <class T, int N>
EDDY_INLINE T doubleDot(const Tensor<T, N>& a, const Tensor<T, N>& b) {
  T sum = dot(a[0], b[0]);
  for (int i = 1; i < N; i++) sum += dot(a[i], b[i]);
  return sum;
}

template <class T, int N>
EDDY_INLINE Tensor<T, N> transpose(const Tensor<T, N>& a) {
  Tensor<T, N> result;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) result[i][j] = a[j][i];
  return result;
}

template <class T, int N>
EDDY_INLINE auto valueOf(const Vector<T, N>& a) {
  Vector<decltype(valueOf(a[0])), N> values;
  for (int i = 0; i < N; i++) values[i] = valueOf(a[i]);
  return values;
}

// A velocity at a point. gradient[i][j] = ∂uᵢ/∂xⱼ.
template <class Number, int N>
struct Velocity {
  Vector<Number, N> value;
  Tensor<Number, N> gradient;

  EDDY_INLINE Number divergence() const {
    Number sum = gradient[0][0];
    for (int i = 1; i < N; i++) sum += gradient[i][i];
    return sum;
  }

  // 2D = ∇u + (∇u)ᵀ
  EDDY_INLINE Tensor<Number, N> twiceStrainRate() const { return gradient + transpose(gradient); }

  // √(2 D:D)
  EDDY_INLINE Number shearRate() const { return squareRoot(0.5 * doubleDot(twiceStrainRate(), twiceStrainRate())); }
};

}  // namespace eddy
