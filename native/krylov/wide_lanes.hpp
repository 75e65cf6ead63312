// Single precision in whole SIMD registers, and the shuffles between those and the quads of nodes.
#pragma once

#include <utility>

#include "quad.hpp"

namespace eddy {

using Wide = Simd<float>;
inline constexpr int kWide = kLanes<float>;

namespace lanes {

// Within each group of four lanes, takes `Run` lanes of a and of b in turn, from the group's lane `From` on.
template <int From, int Run, size_t... I>
EDDY_INLINE Wide interleave(Wide a, Wide b, std::index_sequence<I...>) {
  return __builtin_shufflevector(a, b, (I / 4 * 4 + From + (Run == 1 ? I % 4 / 2 : I % 2) + I / Run % 2 * kWide)...);
}

// Transposes the 4 × 4 block in each group of four lanes.
EDDY_INLINE void transpose(Wide (&rows)[4]) {
  constexpr auto kAll = std::make_index_sequence<kWide>();
  for (int half = 0; half < 2; half++) {
    const Wide a = rows[2 * half], b = rows[2 * half + 1];
    rows[2 * half] = interleave<0, 1>(a, b, kAll);
    rows[2 * half + 1] = interleave<2, 1>(a, b, kAll);
  }
  const Wide a = rows[0], b = rows[1], c = rows[2], d = rows[3];
  rows[0] = interleave<0, 2>(a, c, kAll);
  rows[1] = interleave<2, 2>(a, c, kAll);
  rows[2] = interleave<0, 2>(b, d, kAll);
  rows[3] = interleave<2, 2>(b, d, kAll);
}

// quadAt(first), quadAt(first + 4), ... side by side.
template <int Count, class QuadAt>
EDDY_INLINE auto joinQuads(int first, const QuadAt& quadAt) {
  if constexpr (Count == 1) {
    return quadAt(first);
  } else {
    return join(joinQuads<Count / 2>(first, quadAt), joinQuads<Count / 2>(first + 2 * Count, quadAt));
  }
}

template <int Lane, size_t... I>
EDDY_INLINE Wide spread(Wide quads, std::index_sequence<I...>) {
  return __builtin_shufflevector(quads, quads, (I / 4 * 4 + Lane)...);
}

// Fills each quad with one of its lanes.
template <int Lane>
EDDY_INLINE Wide spread(Wide quads) {
  return spread<Lane>(quads, std::make_index_sequence<kWide>());
}

}  // namespace lanes

}  // namespace eddy
