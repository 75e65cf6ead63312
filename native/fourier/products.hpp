// The products u_i u_j without aliasing, by the 3/2 rule.
//
// With q the square of the last component, u_i u_j = S_ij + q delta_ij. The gradient of q goes into the pressure, so a
// step needs only S (Basdevant): 4 transforms in 2D and 8 in 3D. Only the last axis is padded in memory. The rest is
// done one plane at a time, and the grid itself exists only for one group of lines.
#pragma once

#include "box.hpp"

namespace eddy::fourier {

// The places of S_ij and of q among the products.
template <int D>
struct Stress {
  static constexpr int kEntries = D * (D + 1) / 2 - 1, kSquare = kEntries;
  static constexpr int at(int i, int j) { return i == j ? i : D + i + j - 2; }

  // k_j S_ij, from products `stride` apart
  static EDDY_INLINE void contract(const Wave<D>& wave, const Pack* products, size_t stride, Pack (&out)[D]) {
    unroll<D>([&](int i) EDDY_UNROLLED {
      const int first = i == 0 ? 1 : 0;
      out[i] = wave.k[first] * products[at(i, first) * stride];
      unroll<D>([&](int j) EDDY_UNROLLED {
        if (j != first && !(i == D - 1 && j == D - 1)) out[i] += wave.k[j] * products[at(i, j) * stride];
      });
    });
  }
};

class Products {
 public:
  Products(const Box& box, int team);

  // What the products must be multiplied by.
  double scale() const { return 0.5 / double(box_.paddedPoints()); }

  // velocity(pencil, buffer) returns the rows of each component in turn, for which it may use the buffer.
  // use(pencil, rows) gets the rows of each of the first `count` products in turn.
  template <class Velocity, class Use>
  void compute(Threads& threads, int count, const Velocity& velocity, const Use& use) {
    const int team = std::min(threads.size(), int(scratch_.size()));
    share(threads, team, box_.pencils.size(), [&](size_t pencil, int member) {
      Scratch& scratch = scratch_[member];
      padPencil(pencil, velocity(pencil, scratch.rows.data()), scratch);
    });
    multiply(threads, team, count);
    share(threads, team, box_.pencils.size(), [&](size_t pencil, int member) {
      Scratch& scratch = scratch_[member];
      truncatePencil(pencil, count, scratch);
      use(pencil, scratch.rows.data());
    });
  }

 private:
  struct Scratch {
    // One pencil's modes, and one line of its points.
    Packs rows, line;
    // In 3D: by field, block of kx and y.
    Packs plane;
    // One group of lines along x: the modes of one field, and the points by third and field.
    Packs modes, points;
  };

  void padPencil(size_t pencil, const Pack* rows, Scratch& scratch);
  void truncatePencil(size_t pencil, int count, Scratch& scratch);
  void multiply(Threads& threads, int team, int count);
  void multiplyPlane(Pack* slab, int count, Scratch& scratch) const;
  void multiplyGroup(Pack* rows, int count, Scratch& scratch) const;
  void padLine(const Pack* centre, Pack* plane, int field, size_t block) const;
  Pack* lineOf(Pack* plane, int field, size_t block) const {
    return plane + (size_t(field) * box_.blocks + block) * lineStride_;
  }

  const Box& box_;
  int fields_, groups_;
  size_t lineStride_, slabStride_;
  // In 2D the one plane. In 3D a slab for each z, by field and pencil.
  Packs work_;
  std::vector<Scratch> scratch_;
};

}  // namespace eddy::fourier
