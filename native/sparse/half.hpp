// IEEE half precision, in which factors can be kept. A solve is bound by reading them, and computes in single
// precision.
#pragma once

#include <cstdint>

#include "../core/simd.hpp"

#ifdef __F16C__
#include <immintrin.h>
#endif

namespace eddy {

// It takes the place of other numbers in a buffer.
struct __attribute__((may_alias)) Half {
  uint16_t bits;
};

template <class T>
EDDY_INLINE auto loadEntries(const T* from) {
  return load(from);
}

template <class T, class Vector>
EDDY_INLINE void storeEntries(T* to, Vector value) {
  store(to, value);
}

// Without instructions for it, the conversion would cost more than the reading saves.
#ifdef __F16C__
inline constexpr bool kHasHalf = true;

#ifdef __AVX512F__
EDDY_INLINE Simd<float> loadEntries(const Half* from) {
  return _mm512_maskz_cvtph_ps(0xffff, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)));
}

EDDY_INLINE void storeEntries(Half* to, Simd<float> value) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), _mm512_maskz_cvtps_ph(0xffff, value, 0));
}
#else
EDDY_INLINE Simd<float> loadEntries(const Half* from) {
  return _mm256_cvtph_ps(_mm_loadu_si128(reinterpret_cast<const __m128i*>(from)));
}

EDDY_INLINE void storeEntries(Half* to, Simd<float> value) {
  _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm256_cvtps_ph(value, 0));
}
#endif
#else
inline constexpr bool kHasHalf = false;
#endif

}  // namespace eddy
