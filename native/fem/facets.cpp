#include "facets.hpp"

namespace eddy {

Facets::Facets(std::shared_ptr<Cells> cells, const Integers& pointCells, const Doubles& data)
    : cells_(std::move(cells)), pointCells_(pointCells.begin(), pointCells.end()), data_(data.begin(), data.end()) {
  requireIndices(pointCells_, 0, cells_->count(), "a facet names no cell");
  require(data_.size() == size() * stride(), "bad facet data");
}

void Facets::addNode(size_t point, int node, int component, double value, Velocity& u) const {
  const double* basis = basisAt(point, node);
  u.value[component] += value * basis[0];
  for (int j = 0; j < cells_->dimension; j++) u.gradient[component][j] += value * basis[1 + j];
}

Facets::Velocity Facets::velocityAt(size_t point, const double* vector) const {
  Velocity u;
  const int* sites = cells_->sitesOf(cellOf(point));
  for (int i = 0; vector && i < cells_->cellNodes; i++)
    for (int c = 0; c < cells_->dimension; c++) addNode(point, i, c, vector[cells_->unknownOf(sites[i]) + c], u);
  return u;
}

Facets::Vector Facets::integrand(size_t point, const Form& form, const Velocity& u, const Vector& w) const {
  const auto dot = [](const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
  const double* data = &data_[point * stride()];
  Vector normal{}, sum{};
  std::copy_n(data + 2, cells_->dimension, normal.begin());
  if (data[0] != 0) {
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++)
        sum[i] += form.viscosity * (u.gradient[j][i] * normal[j] - u.gradient[j][j] * normal[i]);
    return sum;
  }
  const double backflow = dot(form.uu != 0 ? u.value : w, normal) < 0 ? data[1] : 0;
  const auto add = [&](double share, const Vector& a, const Vector& b) {
    for (int c = 0; c < 3; c++)
      sum[c] -= share / 2 * (backflow * dot(a, normal) * b[c] + form.transposeShare * dot(a, b) * normal[c]);
  };
  add(form.uu, u.value, u.value);
  add(form.wu, w, u.value);
  add(form.uw, u.value, w);
  add(form.ww, w, w);
  return sum;
}

void Facets::addForm(const Form& form, const double* solution, const double* wind, double* out) const {
  for (size_t point = 0; point < size(); point++) {
    const Vector term = integrand(point, form, velocityAt(point, solution), velocityAt(point, wind).value);
    const int* sites = cells_->sitesOf(cellOf(point));
    for (int i = 0; i < cells_->cellNodes; i++)
      for (int c = 0; c < cells_->dimension; c++) out[cells_->unknownOf(sites[i]) + c] += *basisAt(point, i) * term[c];
  }
}

void Facets::pointMatrix(size_t point, const Form& form, const double* wind, double* matrix) const {
  const int d = cells_->dimension, size = d * cells_->cellNodes;
  const Vector w = velocityAt(point, wind).value;
  for (int column = 0; column < size; column++) {
    Velocity u;
    addNode(point, column / d, column % d, 1, u);
    const Vector term = integrand(point, form, u, w);
    for (int row = 0; row < size; row++) matrix[column * size + row] = *basisAt(point, row / d) * term[row % d];
  }
}

}  // namespace eddy
