// Fill decays exponentially at large shifts, and many processors are slow on denormal numbers. Where the processor
// has a mode for it they are flushed to zero; elsewhere (WASM) factors too small to multiply safely are dropped.
#pragma once

#include <cstdint>

#include "../core/simd.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace eddy {

// Sets this thread's mode while it lives.
class FlushDenormals {
 public:
  FlushDenormals() : saved_(mode()) { setMode(saved_ | kFlushBits); }
  ~FlushDenormals() { setMode(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;

#if defined(__x86_64__)
  static constexpr uint64_t kFlushBits = 0x8040;

 private:
  static uint64_t mode() { return _mm_getcsr(); }
  static void setMode(uint64_t bits) { _mm_setcsr(unsigned(bits)); }
#elif defined(__aarch64__)
  static constexpr uint64_t kFlushBits = 1 << 24;

 private:
  static uint64_t mode() {
    uint64_t bits;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void setMode(uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits) : "memory"); }
#else
  static constexpr uint64_t kFlushBits = 0;

 private:
  static uint64_t mode() { return 0; }
  static void setMode(uint64_t) {}
#endif

  uint64_t saved_;
};

inline constexpr bool kDropsTiny = FlushDenormals::kFlushBits == 0;

// Far below round-off in equilibrated data, yet the product of two is a normal number.
template <class T>
inline constexpr T kTiny = T(sizeof(T) == 4 ? 0x1p-56 : 0x1p-480);

// Both keep a NaN.
template <class T>
EDDY_INLINE T dropTiny(T value) {
  return kDropsTiny && __builtin_fabs(value) < kTiny<T> ? 0 : value;
}

template <class T>
EDDY_INLINE Simd<T> dropTinyLanes(Simd<T> value) {
  if constexpr (!kDropsTiny) return value;
  auto tiny = (value < kTiny<T>)&(value > -kTiny<T>);
  return Simd<T>(decltype(tiny)(value) & ~tiny);
}

}  // namespace eddy
