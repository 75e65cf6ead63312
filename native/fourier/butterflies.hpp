// x_r <- sum_j x_j exp(Sign 2 pi i j r / n) for small n, in registers.
#pragma once

#include "pack.hpp"

namespace eddy::fourier {

inline constexpr double kSin60 = 0.86602540378443864676;

template <int Sign>
EDDY_INLINE void butterfly(Pack (&x)[2]) {
  const Pack difference = x[0] - x[1];
  x[0] += x[1];
  x[1] = difference;
}

template <int Sign>
EDDY_INLINE void butterfly(Pack (&x)[3]) {
  const Pack sum = x[1] + x[2], even = x[0] - 0.5 * sum, odd = timesI<Sign>(kSin60 * (x[1] - x[2]));
  x[0] += sum;
  x[1] = even + odd;
  x[2] = even - odd;
}

template <int Sign>
EDDY_INLINE void butterfly(Pack (&x)[4]) {
  const Pack a = x[0] + x[2], b = x[0] - x[2], c = x[1] + x[3], d = timesI<Sign>(x[1] - x[3]);
  x[0] = a + c;
  x[1] = b + d;
  x[2] = a - c;
  x[3] = b - d;
}

template <int Sign>
EDDY_INLINE void butterfly(Pack (&x)[5]) {
  constexpr double kCos72 = 0.30901699437494742410, kCos144 = -0.80901699437494742410;
  constexpr double kSin72 = 0.95105651629515357212, kSin144 = 0.58778525229247312917;
  const Pack sum1 = x[1] + x[4], sum2 = x[2] + x[3], difference1 = x[1] - x[4], difference2 = x[2] - x[3];
  const Pack even1 = x[0] + kCos72 * sum1 + kCos144 * sum2, even2 = x[0] + kCos144 * sum1 + kCos72 * sum2;
  const Pack odd1 = timesI<Sign>(kSin72 * difference1 + kSin144 * difference2);
  const Pack odd2 = timesI<Sign>(kSin144 * difference1 - kSin72 * difference2);
  x[0] += sum1 + sum2;
  x[1] = even1 + odd1;
  x[2] = even2 + odd2;
  x[3] = even2 - odd2;
  x[4] = even1 - odd1;
}

template <int Sign>
EDDY_INLINE void butterfly(Pack (&x)[8]) {
  constexpr double kSin45 = 0.70710678118654752440;
  Pack even[4] = {x[0], x[2], x[4], x[6]}, odd[4] = {x[1], x[3], x[5], x[7]};
  butterfly<Sign>(even);
  butterfly<Sign>(odd);
  odd[1] = kSin45 * (timesI<Sign>(odd[1]) + odd[1]);
  odd[2] = timesI<Sign>(odd[2]);
  odd[3] = kSin45 * (timesI<Sign>(odd[3]) - odd[3]);
  unroll<4>([&](int r) EDDY_UNROLLED {
    x[r] = even[r] + odd[r];
    x[r + 4] = even[r] - odd[r];
  });
}

}  // namespace eddy::fourier
