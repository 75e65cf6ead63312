#include "products.hpp"

namespace eddy::fourier {
namespace {

// The real and imaginary parts are two real lines. The products replace the components.
template <int D, bool WithSquare>
void multiplyPoints(Pack* points, int count) {
  const auto times = [](Pack a, Pack b) EDDY_UNROLLED { return Pack{a.re * b.re, a.im * b.im}; };
  for (Pack* at = points; at < points + count; at++) {
    Pack u[D];
    unroll<D>([&](int i) EDDY_UNROLLED { u[i] = at[i * count]; });
    const Pack square = times(u[D - 1], u[D - 1]);
    unroll<D - 1>([&](int i) EDDY_UNROLLED {
      at[Stress<D>::at(i, i) * count] = times(u[i], u[i]) - square;
      unroll<D>([&](int j) EDDY_UNROLLED {
        if (j > i) at[Stress<D>::at(i, j) * count] = times(u[i], u[j]);
      });
    });
    if constexpr (WithSquare) at[Stress<D>::kSquare * count] = square;
  }
}

}  // namespace

// Odd strides keep the entries of a column in different sets of the cache.
Products::Products(const Box& box, int team)
    : box_(box),
      fields_(box.dimension() * (box.dimension() + 1) / 2),
      groups_((box.axes[1].padded.points() + kGroup - 1) / kGroup),
      lineStride_(groups_ * kGroup + 1),
      slabStride_((fields_ * box.pencils.size()) | 1),
      scratch_(team) {
  const bool solid = box.dimension() == 3;
  const size_t plane = size_t(fields_) * box.blocks * lineStride_;
  work_.resize(solid ? slabStride_ * box.last().padded.points() : plane);
  for (Scratch& scratch : scratch_) {
    scratch.rows.resize(fields_ * box.rows());
    scratch.line.resize(solid ? box.last().padded.points() : 0);
    scratch.plane.resize(solid ? plane : 0);
    scratch.modes.resize(box.axes[0].rows() + kGroup);
    scratch.points.resize(fields_ * box.axes[0].padded.points());
  }
}

void Products::padLine(const Pack* centre, Pack* plane, int field, size_t block) const {
  const PaddedTransform& y = box_.axes[1].padded;
  Pack* line = lineOf(plane, field, block);
  y.toPoints(centre, line);
  // The lines that fill the last group share a transform with real ones, so nothing may linger in them.
  std::fill(line + y.points(), line + groups_ * kGroup, Pack{});
}

void Products::padPencil(size_t pencil, const Pack* rows, Scratch& scratch) {
  const PaddedTransform& along = box_.last().padded;
  for (int field = 0; field < box_.dimension(); field++) {
    const Pack* centre = rows + field * box_.rows() + along.third();
    if (box_.dimension() == 2) {
      padLine(centre, work_.data(), field, pencil);
      continue;
    }
    Pack* line = scratch.line.data();
    along.toPoints(centre, line);
    Pack* column = work_.data() + field * box_.pencils.size() + pencil;
    for (size_t z = 0, stride = slabStride_, count = along.points(); z < count; z++) {
      column[z * stride] = line[z];
      __builtin_prefetch(column + z * stride + 1, 1, 2);
    }
  }
}

void Products::truncatePencil(size_t pencil, int count, Scratch& scratch) {
  const PaddedTransform& along = box_.last().padded;
  for (int field = 0; field < count; field++) {
    Pack* centre = scratch.rows.data() + field * box_.rows() + along.third();
    if (box_.dimension() == 2) {
      along.toModes(lineOf(work_.data(), field, pencil), centre);
      continue;
    }
    Pack* line = scratch.line.data();
    const Pack* column = work_.data() + field * box_.pencils.size() + pencil;
    for (size_t z = 0, stride = slabStride_, points = along.points(); z < points; z++) {
      line[z] = column[z * stride];
      __builtin_prefetch(column + z * stride + 1, 0, 2);
    }
    along.toModes(line, centre);
  }
}

void Products::multiply(Threads& threads, int team, int count) {
  if (box_.dimension() == 2) {
    share(threads, team, groups_,
          [&](size_t group, int member) { multiplyGroup(work_.data() + group * kGroup, count, scratch_[member]); });
  } else {
    share(threads, team, box_.last().padded.points(),
          [&](size_t z, int member) { multiplyPlane(work_.data() + z * slabStride_, count, scratch_[member]); });
  }
}

void Products::multiplyPlane(Pack* slab, int count, Scratch& scratch) const {
  const Axis& y = box_.axes[1];
  Pack* plane = scratch.plane.data();
  const auto centreOf = [&](int field, int block) {
    return slab + (size_t(field) * box_.blocks + block) * y.rows() + y.centre();
  };
  for (int field = 0; field < 3; field++)
    for (int block = 0; block < box_.blocks; block++) padLine(centreOf(field, block), plane, field, block);
  for (int group = 0; group < groups_; group++) multiplyGroup(plane + group * kGroup, count, scratch);
  for (int field = 0; field < count; field++)
    for (int block = 0; block < box_.blocks; block++)
      y.padded.toModes(lineOf(plane, field, block), centreOf(field, block));
}

void Products::multiplyGroup(Pack* rows, int count, Scratch& scratch) const {
  const PaddedTransform& x = box_.axes[0].padded;
  const int dimension = box_.dimension(), third = x.third();
  const size_t stride = size_t(count) * third;
  Pack *centre = scratch.modes.data() + scratch.modes.size() / 2, *points = scratch.points.data();
  const auto multiply = dimension == 2 ? (count == fields_ ? multiplyPoints<2, true> : multiplyPoints<2, false>)
                                       : (count == fields_ ? multiplyPoints<3, true> : multiplyPoints<3, false>);
  for (int field = 0; field < dimension; field++) {
    joinLines(lineOf(rows, field, 0), lineStride_, box_.blocks, centre);
    x.spread(centre, points + field * third, stride);
  }
  for (Pack* part = points; part < points + 3 * stride; part += stride) {
    x.thirds.toPoints(part, dimension);
    multiply(part, third);
    x.thirds.toModes(part, count);
  }
  for (int field = 0; field < count; field++) {
    x.fold(points + field * third, stride, centre);
    splitLines(centre, lineOf(rows, field, 0), lineStride_, box_.blocks);
  }
}

}  // namespace eddy::fourier
