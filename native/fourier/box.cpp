#include "box.hpp"

#include <cmath>
#include <limits>

namespace eddy::fourier {
namespace {

constexpr int kMostModes = 1 << 20;

// Calls visit(pack, lane, entry) for each mode, where `entry` is its place in the list.
template <class Visit>
void visitListed(const Box& box, int components, const Doubles& list, const Visit& visit) {
  require(list.size() == listedDoubles(box, components), "the list of modes has the wrong length");
  const int across = box.axes[0].highest() + 1, along = box.last().highest();
  const int middle = box.dimension() == 3 ? box.axes[1].highest() : 0;
  for (size_t p = 0; p < box.pencils.size(); p++) {
    const Pencil& pencil = box.pencils[p];
    if (std::abs(pencil.middle) > middle) continue;
    const int first = pencil.block * kWidth, lanes = std::min(kWidth, across - first);
    for (int component = 0; component < components; component++) {
      for (int k = -along; k <= along; k++) {
        const size_t line =
            (size_t(component) * (2 * along + 1) + k + along) * (2 * middle + 1) + pencil.middle + middle;
        for (int lane = 0; lane < lanes; lane++)
          visit(box.centreOf(p, component, components) + k, lane, 2 * (line * across + first + lane));
      }
    }
  }
}

Phase phaseOf(double angle) { return {std::cos(angle), std::sin(angle)}; }

}  // namespace

// An even count loses its Nyquist mode.
Axis::Axis(int modes, double size) : modes(modes), unit(kTwoPi / size), padded((modes - 1) / 2), phases_(rows()) {}

const std::vector<Phase>& Axis::phasesAt(double position) {
  for (int row = 0; row < rows(); row++) phases_[row] = phaseOf((row - centre()) * unit * position);
  return phases_;
}

Box::Box(int dimension, const double* modes, const double* size) {
  require(dimension == 2 || dimension == 3, "a box has 2 or 3 dimensions");
  double padded = 1;
  for (int axis = 0; axis < dimension; axis++) {
    require(modes[axis] >= 1 && modes[axis] <= kMostModes && modes[axis] == int(modes[axis]) && isSmooth(modes[axis]),
            "a count of modes must be from 1 to 2^20, with no factor but 2, 3 and 5");
    require(size[axis] > 0 && std::isfinite(size[axis]), "the sides of a box must be positive");
    volume *= size[axis];
    padded *= 1.2 * modes[axis] + (axis == 0 ? kGroup : 1);
  }
  // No array that is made for a box takes 96 bytes for each mode, so no size or index can overflow.
  if (96 * padded > double(std::numeric_limits<size_t>::max())) throw std::bad_alloc();

  for (int axis = 0; axis < dimension; axis++) axes.emplace_back(int(modes[axis]), size[axis]);
  blocks = axes[0].highest() / kWidth + 1;
  pencilsPerBlock = dimension == 3 ? axes[1].rows() : 1;
  meanPencil = pencilsPerBlock / 2;
  pencils.resize(size_t(blocks) * pencilsPerBlock);
  for (size_t p = 0; p < pencils.size(); p++) {
    Pencil& pencil = pencils[p];
    pencil.block = int(p / pencilsPerBlock);
    pencil.middle = int(p % pencilsPerBlock) - int(meanPencil);
    pencil.ky = pencil.middle * axes[1].unit;
    for (int lane = 0; lane < kWidth; lane++) {
      const int k = pencil.block * kWidth + lane;
      pencil.kx[lane] = k * axes[0].unit;
      pencil.weight[lane] = k == 0 ? 1 : 2;
      pencil.inTail[lane] = std::max(axes[0].inTail(k), axes[1].inTail(pencil.middle));
    }
  }
  for (int k = -last().centre(); k < last().centre(); k++) {
    rowWavenumbers.push_back(k * last().unit);
    rowInTail.push_back(last().inTail(k));
  }
}

size_t Box::paddedPoints() const {
  size_t points = 1;
  for (const Axis& axis : axes) points *= axis.padded.points();
  return points;
}

int Box::componentsOf(const Doubles& field) const { return field.size() == doubles(1) ? 1 : dimension(); }

const Pack* Box::read(const Doubles& field, int components) const {
  require(field.size() == doubles(components), "a field does not fit its box");
  return reinterpret_cast<const Pack*>(field.data());
}

size_t listedDoubles(const Box& box, int components) {
  size_t doubles = size_t(2) * components * (box.axes[0].highest() + 1);
  for (int axis = 1; axis < box.dimension(); axis++) doubles *= 2 * box.axes[axis].highest() + 1;
  return doubles;
}

void listModes(const Box& box, const Doubles& field, Doubles& list) {
  const int components = box.componentsOf(field);
  const Pack* packs = box.read(field, components);
  visitListed(box, components, list, [&](size_t pack, int lane, size_t entry) {
    list[entry] = packs[pack].re[lane];
    list[entry + 1] = packs[pack].im[lane];
  });
}

void placeModes(const Box& box, const Doubles& list, Doubles& field) {
  const int components = box.componentsOf(field);
  Pack* packs = box.write(field, components);
  std::fill_n(packs, box.packs(components), Pack{});
  visitListed(box, components, list, [&](size_t pack, int lane, size_t entry) {
    packs[pack].re[lane] = list[entry];
    packs[pack].im[lane] = list[entry + 1];
  });
}

double evaluate(Box& box, const Doubles& field, int component, double x, double y, double z) {
  const int components = box.componentsOf(field);
  require(component >= 0 && component < components, "the field has no such component");
  const Pack* packs = box.read(field, components);
  const bool solid = box.dimension() == 3;
  const std::vector<Phase>& along = box.axes.back().phasesAt(solid ? z : y);
  const Phase* middle = solid ? box.axes[1].phasesAt(y).data() : nullptr;
  double value = 0;
  for (size_t p = 0; p < box.pencils.size();) {
    const Pencil& pencil = box.pencils[p];
    Pack block = {};
    for (int j = 0; j < box.pencilsPerBlock; j++) {
      const Pack* rows = packs + box.centreOf(p++, component, components) - box.last().centre();
      Pack sum = {};
      for (size_t row = 0; row < along.size(); row++) sum += rotate(rows[row], along[row]);
      block += solid ? rotate(sum, middle[j]) : sum;
    }
    for (int lane = 0; lane < kWidth; lane++)
      value += pencil.weight[lane] * rotate(block, phaseOf(pencil.kx[lane] * x)).re[lane];
  }
  return value;
}

}  // namespace eddy::fourier
