#include "grid.hpp"

namespace eddy::fourier {

Grid::Grid(std::shared_ptr<const Box> box, const double* shape, const Threads& threads)
    : box_(std::move(box)), scratch_(box_->teamIn(threads)) {
  int longest = 0;
  for (int axis = 0; axis < box_->dimension(); axis++) {
    const int modes = box_->axes[axis].modes;
    require(shape[axis] >= modes && shape[axis] <= 2 * modes && shape[axis] == int(shape[axis]),
            "a grid needs from one to two points for each mode");
    Direction direction{Transform(int(shape[axis])), {}};
    for (int i = 0; i < direction.count(); i++) direction.pointAt.push_back(direction.transform.pointAt(i));
    longest = std::max(longest, direction.count());
    if (axis > 0) lines_ *= direction.count();
    directions_.push_back(std::move(direction));
  }
  groups_ = (lines_ + kGroup - 1) / kGroup;
  stride_ = groups_ * kGroup + 1;
  work_.resize(box_->blocks * stride_);
  for (Scratch& scratch : scratch_) {
    scratch.line.resize(longest);
    scratch.modes.resize(2 * box_->blocks * kWidth);
  }
}

int Grid::check(const Doubles& field, int component, const Doubles& values) const {
  const int components = box_->componentsOf(field);
  require(component >= 0 && component < components, "the field has no such component");
  require(values.size() == lines_ * directions_[0].count(), "the values do not fit their grid");
  return components;
}

// Calls visit(pencil, k, entry of the work array) for each mode that is kept.
template <class Visit>
void Grid::visitModes(Threads& threads, const Visit& visit) {
  const Box& box = *box_;
  const size_t step = box.dimension() == 3 ? directions_[1].count() : 1;
  share(threads, teamIn(threads), box.pencils.size(), [&](size_t p, int) {
    const Pencil& pencil = box.pencils[p];
    if (std::abs(pencil.middle) > box.axes[1].highest()) return;
    Pack* column = work_.data() + pencil.block * stride_ + directions_[1].wrap(pencil.middle);
    for (int k = -box.last().highest(); k <= box.last().highest(); k++)
      visit(p, k, column[directions_.back().wrap(k) * step]);
  });
}

// Calls visit(position in the transform, part, lane, index of the value) for the points of a group of lines.
template <class Visit>
void Grid::visitValues(size_t group, const Visit& visit) const {
  const Direction& x = directions_[0];
  for (size_t row = 0; row < kGroup && group * kGroup + row < lines_; row++) {
    const size_t first = (group * kGroup + row) * x.count();
    const auto part = row < kWidth ? &Pack::re : &Pack::im;
    for (int i = 0; i < x.count(); i++) visit(i, part, row % kWidth, first + x.pointAt[i]);
  }
}

void Grid::transformAcross(Threads& threads, int axis, bool toPoints) {
  const Direction& direction = directions_[axis];
  const size_t count = direction.count(), columns = lines_ / count, step = axis == 1 ? 1 : columns;
  share(threads, teamIn(threads), box_->blocks * columns, [&](size_t item, int member) {
    Pack* column = work_.data() + item / columns * stride_ + item % columns * (axis == 1 ? count : 1);
    Pack* line = scratch_[member].line.data();
    for (size_t i = 0; i < count; i++) line[i] = column[(toPoints ? i : direction.pointAt[i]) * step];
    toPoints ? direction.transform.toPoints(line) : direction.transform.toModes(line);
    for (size_t i = 0; i < count; i++) column[(toPoints ? direction.pointAt[i] : i) * step] = line[i];
  });
}

void Grid::toValues(Threads& threads, const Doubles& field, int component, int derivative, Doubles& values) {
  const Box& box = *box_;
  const int components = check(field, component, values), dimension = box.dimension();
  require(derivative < dimension, "the box has no such axis");
  const Pack* packs = box.read(field, components);
  std::fill(work_.begin(), work_.end(), Pack{});
  visitModes(threads, [&](size_t p, int k, Pack& entry) {
    entry = packs[box.centreOf(p, component, components) + k];
    if (derivative < 0) return;
    const double across = derivative == dimension - 1 ? k * box.last().unit : box.pencils[p].ky;
    entry = timesI((derivative == 0 ? box.pencils[p].kx : broadcast(across)) * entry);
  });
  for (int axis = dimension - 1; axis > 0; axis--) transformAcross(threads, axis, true);
  const Direction& x = directions_[0];
  share(threads, teamIn(threads), groups_, [&](size_t group, int member) {
    Pack *line = scratch_[member].line.data(), *centre = scratch_[member].modes.data() + box.blocks * kWidth;
    joinLines(work_.data() + group * kGroup, stride_, box.blocks, centre);
    std::fill_n(line, x.count(), Pack{});
    for (int k = -box.axes[0].highest(); k <= box.axes[0].highest(); k++) line[x.wrap(k)] = centre[k];
    x.transform.toPoints(line);
    visitValues(group, [&](int i, auto part, int lane, size_t index) { values[index] = (line[i].*part)[lane]; });
  });
}

void Grid::toModes(Threads& threads, const Doubles& values, Doubles& field, int component) {
  const Box& box = *box_;
  const int components = check(field, component, values);
  Pack* packs = box.write(field, components);
  const Direction& x = directions_[0];
  share(threads, teamIn(threads), groups_, [&](size_t group, int member) {
    Scratch& scratch = scratch_[member];
    Pack *line = scratch.line.data(), *centre = scratch.modes.data() + box.blocks * kWidth;
    std::fill_n(line, x.count(), Pack{});
    visitValues(group, [&](int i, auto part, int lane, size_t index) { (line[i].*part)[lane] = values[index]; });
    x.transform.toModes(line);
    std::fill(scratch.modes.begin(), scratch.modes.end(), Pack{});
    for (int k = -box.axes[0].highest(); k <= box.axes[0].highest(); k++) centre[k] = line[x.wrap(k)];
    splitLines(centre, work_.data() + group * kGroup, stride_, box.blocks);
  });
  for (int axis = 1; axis < box.dimension(); axis++) transformAcross(threads, axis, false);
  const double scale = 0.5 / double(values.size());
  visitModes(threads,
             [&](size_t p, int k, Pack& entry) { packs[box.centreOf(p, component, components) + k] = scale * entry; });
}

}  // namespace eddy::fourier
