// Complex transforms of kWidth lines at once. Points stay in digit-reversed order, which a product does not mind.
#pragma once

#include "pack.hpp"

namespace eddy::fourier {

inline constexpr double kTwoPi = 6.283185307179586476925;

// Whether 2, 3 and 5 are the only prime factors.
bool isSmooth(int count);

// In place and not normalised, on `lines` lines that follow each other.
class Transform {
 public:
  explicit Transform(int length);
  int length() const { return length_; }
  void toPoints(Pack* data, int lines = 1) const;
  void toModes(Pack* data, int lines = 1) const;
  // The grid point that toPoints leaves at a position.
  int pointAt(int position) const;

 private:
  using Sweep = void (*)(Pack* data, const Pack* end, int stride, const Phase* twiddles);
  struct Pass {
    int radix, stride;
    std::vector<Phase> twiddles;
    Sweep toPoints, toModes;
  };
  template <int Radix>
  void addPass(int& remaining);

  int length_;
  std::vector<Pass> passes_;
};

// Between the modes |k| <= highest and 3 * third() points, on which products of two such series are exact.
// Modes are addressed from the centre, k = -third() to third() - 1, and those past `highest` are zero.
class PaddedTransform {
 public:
  explicit PaddedTransform(int highest);
  int highest() const { return highest_; }
  int third() const { return thirds.length(); }
  int points() const { return 3 * third(); }

  // The first pass, of radix 3, which never touches the padding. It leaves three lines, `stride` apart, for `thirds`.
  void spread(const Pack* centre, Pack* lines, size_t stride) const;
  void fold(const Pack* lines, size_t stride, Pack* centre) const;

  void toPoints(const Pack* centre, Pack* line) const {
    spread(centre, line, third());
    thirds.toPoints(line, 3);
  }
  // Overwrites the line.
  void toModes(Pack* line, Pack* centre) const {
    thirds.toModes(line, 3);
    fold(line, third(), centre);
  }

  const Transform thirds;

 private:
  int highest_;
  std::vector<Phase> twiddles_;
};

// Two real lines a and b go through one complex transform as a + i b.
inline constexpr int kGroup = 2 * kWidth;

// From kGroup successive rows, whose lanes hold k >= 0 in `blocks` blocks `stride` apart, to the modes of a + i b.
void joinLines(const Pack* rows, size_t stride, int blocks, Pack* centre);
// Twice the inverse of joinLines.
void splitLines(const Pack* centre, Pack* rows, size_t stride, int blocks);

}  // namespace eddy::fourier
