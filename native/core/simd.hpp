// Vectors as wide as the target's registers: one source for SSE2, AVX2, AVX-512, NEON and WASM SIMD.
#pragma once

#include <cstring>
#include <utility>

#define EDDY_INLINE inline __attribute__((always_inline))

namespace eddy {

#if defined(__AVX512F__)
inline constexpr int kSimdBytes = 64;
#elif defined(__AVX2__)
inline constexpr int kSimdBytes = 32;
#else
inline constexpr int kSimdBytes = 16;
#endif

template <class T>
struct SimdOf {
  typedef T type __attribute__((vector_size(kSimdBytes)));
};

template <class T>
using Simd = typename SimdOf<T>::type;

template <class T>
inline constexpr int kLanes = kSimdBytes / sizeof(T);

template <class T>
EDDY_INLINE Simd<T> load(const T* from) {
  Simd<T> value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
EDDY_INLINE void store(T* to, Simd<T> value) {
  std::memcpy(to, &value, sizeof value);
}

template <class T>
EDDY_INLINE Simd<T> broadcast(T value) {
  return value - Simd<T>{};
}

template <class V>
EDDY_INLINE auto sumOfLanes(V value) {
  auto sum = value[0];
  for (unsigned lane = 1; lane < sizeof value / sizeof sum; lane++) sum += value[lane];
  return sum;
}

template <class Part, size_t... I>
EDDY_INLINE auto join(Part low, Part high, std::index_sequence<I...>) {
  return __builtin_shufflevector(low, high, I...);
}

// Two vectors side by side.
template <class Part>
EDDY_INLINE auto join(Part low, Part high) {
  return join(low, high, std::make_index_sequence<2 * sizeof(Part) / sizeof(low[0])>());
}

}  // namespace eddy
