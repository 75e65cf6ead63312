// The unknowns of one node in single precision, as one SIMD register. Lanes past the node's width hold nothing of use.
#pragma once

#include "../core/object.hpp"
#include "../core/simd.hpp"

namespace eddy {

using Floats = AlignedVector<float>;
typedef float Quad __attribute__((vector_size(16)));
using Quads = AlignedVector<Quad>;

// Arrays that are read four numbers at a time end in this many more.
inline constexpr size_t kSlack = 16;

EDDY_INLINE Quad loadQuad(const float* from) {
  Quad value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <int Width, class Number>
EDDY_INLINE Quad loadNode(const Number* from) {
  return Quad{float(from[0]), Width > 1 ? float(from[1]) : 0, Width > 2 ? float(from[2]) : 0, 0};
}

template <int Width, class Number>
EDDY_INLINE void storeNode(Number* to, Quad value) {
  for (int c = 0; c < Width; c++) to[c] = value[c];
}

// A sum whose terms go to three parts in turn, so that no addition waits for the one before.
class QuadSum {
 public:
  EDDY_INLINE void add(Quad term) {
    const Quad oldest = first_ + term;
    first_ = second_;
    second_ = third_;
    third_ = oldest;
  }
  EDDY_INLINE Quad total() const { return first_ + second_ + third_; }

 private:
  Quad first_{}, second_{}, third_{};
};

template <int Width>
EDDY_INLINE float sumOfNode(Quad value) {
  return value[0] + (Width > 1 ? value[1] : 0) + (Width > 2 ? value[2] : 0);
}

}  // namespace eddy
