#include "transform.hpp"

#include <cmath>

#include "butterflies.hpp"

namespace eddy::fourier {
namespace {

// Decimation in frequency towards the points (Sign 1), and in time back to the modes (Sign -1).
template <int Radix, int Sign, bool Twiddled>
void sweep(Pack* data, const Pack* end, int anyStride, const Phase* __restrict twiddles) {
  const ptrdiff_t stride = Twiddled ? anyStride : 1;
  for (; data < end; data += Radix * stride) {
    const Phase* twiddle = twiddles;
    for (Pack* at = data; at < data + stride; at++, twiddle += Twiddled ? Radix - 1 : 0) {
      Pack x[Radix];
      const auto twist = [&](int r) EDDY_UNROLLED { x[r + 1] = rotate<Sign>(x[r + 1], twiddle[r]); };
      unroll<Radix>([&](int r) EDDY_UNROLLED { x[r] = at[r * stride]; });
      if constexpr (Twiddled && Sign < 0) unroll<Radix - 1>(twist);
      butterfly<Sign>(x);
      if constexpr (Twiddled && Sign > 0) unroll<Radix - 1>(twist);
      unroll<Radix>([&](int r) EDDY_UNROLLED { at[r * stride] = x[r]; });
    }
  }
}

std::vector<Phase> twiddlesOf(int radix, int stride) {
  std::vector<Phase> twiddles;
  for (int j = 0; j < stride; j++) {
    for (int r = 1; r < radix; r++) {
      const double angle = kTwoPi * (j * r) / (radix * stride);
      twiddles.push_back({std::cos(angle), std::sin(angle)});
    }
  }
  return twiddles;
}

int nextSmooth(int count) {
  while (!isSmooth(count)) count++;
  return count;
}

}  // namespace

bool isSmooth(int count) {
  if (count < 1) return false;
  for (int factor : {2, 3, 5})
    while (count % factor == 0) count /= factor;
  return count == 1;
}

template <int Radix>
void Transform::addPass(int& remaining) {
  remaining /= Radix;
  if (remaining == 1) {
    passes_.push_back({Radix, 1, {}, sweep<Radix, 1, false>, sweep<Radix, -1, false>});
  } else if constexpr (Radix != 2 && Radix != 8) {
    passes_.push_back({Radix, remaining, twiddlesOf(Radix, remaining), sweep<Radix, 1, true>, sweep<Radix, -1, true>});
  }
}

// Radices 2 and 8 come only last, where there are no twiddles to compete for registers.
Transform::Transform(int length) : length_(length) {
  require(isSmooth(length), "the length of a transform must have no factor but 2, 3 and 5");
  int remaining = length;
  while (remaining % 5 == 0) addPass<5>(remaining);
  while (remaining % 3 == 0) addPass<3>(remaining);
  while (remaining % 4 == 0 && remaining != 8) addPass<4>(remaining);
  if (remaining == 8) addPass<8>(remaining);
  if (remaining == 2) addPass<2>(remaining);
}

void Transform::toPoints(Pack* data, int lines) const {
  for (const Pass& pass : passes_) pass.toPoints(data, data + lines * length_, pass.stride, pass.twiddles.data());
}

void Transform::toModes(Pack* data, int lines) const {
  for (auto pass = passes_.rbegin(); pass != passes_.rend(); ++pass)
    pass->toModes(data, data + lines * length_, pass->stride, pass->twiddles.data());
}

int Transform::pointAt(int position) const {
  int point = 0, weight = 1;
  for (const Pass& pass : passes_) {
    point += weight * (position / pass.stride);
    position %= pass.stride;
    weight *= pass.radix;
  }
  return point;
}

PaddedTransform::PaddedTransform(int highest)
    : thirds(nextSmooth(highest + 1)), highest_(highest), twiddles_(twiddlesOf(3, third())) {}

void PaddedTransform::spread(const Pack* __restrict centre, Pack* __restrict lines, size_t stride) const {
  const int count = third();
  const Phase* twiddles = twiddles_.data();
  for (int k = 0; k < count; k++) {
    const Pack positive = centre[k], negative = centre[k - count];
    const Pack even = positive - 0.5 * negative, odd = timesI(kSin60 * negative);
    lines[k] = positive + negative;
    lines[k + stride] = rotate(even - odd, twiddles[2 * k]);
    lines[k + 2 * stride] = rotate(even + odd, twiddles[2 * k + 1]);
  }
}

void PaddedTransform::fold(const Pack* __restrict lines, size_t stride, Pack* __restrict centre) const {
  const int count = third();
  const Phase* twiddles = twiddles_.data();
  for (int k = 0; k < count; k++) {
    const Pack first = lines[k], second = rotate<-1>(lines[k + stride], twiddles[2 * k]);
    const Pack last = rotate<-1>(lines[k + 2 * stride], twiddles[2 * k + 1]), sum = second + last;
    centre[k] = first + sum;
    centre[k - count] = first - 0.5 * sum + timesI(kSin60 * (second - last));
  }
  for (int k = highest_ + 1; k < count; k++) centre[k] = centre[-k] = Pack{};
  centre[-count] = Pack{};
}

void joinLines(const Pack* __restrict rows, size_t stride, int blocks, Pack* __restrict centre) {
  const auto join = [&](int block, bool holdsMean) EDDY_UNROLLED {
    Pack lines[kGroup];
    unroll<kGroup>([&](int row) EDDY_UNROLLED { lines[row] = rows[block * stride + row]; });
    transpose(lines);
    transpose(lines + kWidth);
    if (holdsMean) lines[0].im = lines[kWidth].im = Lanes{};
    unroll<kWidth>([&](int lane) EDDY_UNROLLED {
      const int k = block * kWidth + lane;
      centre[k] = lines[lane] + timesI(lines[kWidth + lane]);
      centre[-k] = conjugate(lines[lane]) + timesI(conjugate(lines[kWidth + lane]));
    });
  };
  join(0, true);
  for (int block = 1; block < blocks; block++) join(block, false);
}

void splitLines(const Pack* __restrict centre, Pack* __restrict rows, size_t stride, int blocks) {
  for (int block = 0; block < blocks; block++) {
    Pack lines[kGroup];
    unroll<kWidth>([&](int lane) EDDY_UNROLLED {
      const int k = block * kWidth + lane;
      lines[lane] = centre[k] + conjugate(centre[-k]);
      lines[kWidth + lane] = timesI<-1>(centre[k]) + timesI(conjugate(centre[-k]));
    });
    transpose(lines);
    transpose(lines + kWidth);
    unroll<kGroup>([&](int row) EDDY_UNROLLED { rows[block * stride + row] = lines[row]; });
  }
}

}  // namespace eddy::fourier
