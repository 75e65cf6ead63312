// A field's Galerkin projection onto piecewise linear functions. P interpolates those at the field's nodes.
#pragma once

#include "../fem/system.hpp"
#include "decomposition.hpp"

namespace eddy {

template <int W>
class CoarseLevel {
 public:
  // `barycentric` has the coordinates of each of the field's nodes in a cell.
  CoarseLevel(const System& system, const Decomposition& ranks, const Rows& fine,
              const std::vector<double>& barycentric)
      : vertices_(*system.cells, system.constrained,
                  {fine.places.first, fine.places.first + system.cells->dimension + 1}, 1),
        parents_(fine.size()) {
    const Cells& cells = *system.cells;
    const Incidence incidence(cells);
    pattern_.emplace(vertices_.couplings(cells, incidence, vertices_));
    productPattern_ = fine.couplings(cells, incidence, vertices_);
    solver_ = ranks.coarseSolver(*pattern_, W, vertices_.unknowns(cells), CoarseKind::kTransport);
    const int corners = cells.dimension + 1;
    for (size_t cell = 0; cell < cells.count(); cell++) {
      const int* sites = cells.sitesOf(cell) + fine.places.first;
      for (int i = 0; i < cells.cellNodes; i++) {
        if (fine.rowOf[sites[i]] < 0) continue;
        Parents& parents = parents_[fine.rowOf[sites[i]]] = {};
        for (int corner = 0; corner < corners; corner++) {
          const Parent parent{vertices_.rowOf[sites[corner]], float(barycentric[i * corners + corner])};
          if (parent.row >= 0 && parent.weight > 0) parents.list[parents.count++] = parent;
        }
      }
    }
  }

  double bytes(int threads) const {
    const double block = sizeof(int) + W * W * sizeof(float);
    return solver_->bytes(threads) + sizeof(Parents) * double(parents_.size()) +
           block * double(productPattern_.neighbours.size());
  }

  // Keeps A P, which is a third of A or less.
  void project(Threads& threads, const BlockMatrix<W>& fine) {
    product_.assign(productPattern_.neighbours.size() * W * W + kSlack, 0);
    threads.split(parents_.size(), kRowGrain, [&](size_t begin, size_t end, int) {
      std::vector<int> entryOf(vertices_.size());
      for (int row = int(begin); row < int(end); row++) {
        forEachProduct(row, [&](int entry, int column) { entryOf[column] = entry; });
        fine.pattern->forEachIn(row, [&](int entry, int column) {
          for (const Parent& parent : parents_[column])
            addBlock(parent.weight, fine.block(entry), productBlock(entryOf[parent.row]));
        });
      }
    });
  }

  // Factors Pᵀ A P.
  void factor(Threads& threads) {
    BlockMatrix<W> coarse{&*pattern_};
    coarse.setZero(threads);
    for (int row = 0; row < int(parents_.size()); row++) {
      for (const Parent& parent : parents_[row]) {
        forEachProduct(row, [&](int entry, int column) {
          addBlock(parent.weight, productBlock(entry), coarse.at(parent.row, column));
        });
      }
    }
    solver_->factor(threads, coarse.block(0));
  }

  // Solves on the coarse level, and writes defect = b − A P (Pᵀ A P)⁻¹ Pᵀ b.
  void solve(Threads& threads, const Quad* b, Quad* defect) {
    solution_.assign(vertices_.size(), Quad{});
    for (size_t row = 0; row < parents_.size(); row++)
      for (const Parent& parent : parents_[row]) solution_[parent.row] += parent.weight * b[row];
    work_.resize(W * solution_.size());
    for (size_t row = 0; row < solution_.size(); row++) storeNode<W>(&work_[row * W], solution_[row]);
    solver_->solve(threads, work_.data());
    for (size_t row = 0; row < solution_.size(); row++) solution_[row] = loadNode<W>(&work_[row * W]);
    threads.split(parents_.size(), kRowGrain, [&](size_t begin, size_t end, int) {
      for (int row = int(begin); row < int(end); row++) {
        Quad sum = b[row];
        forEachProduct(row,
                       [&](int entry, int column) { sum -= blockTimes<W>(productBlock(entry), solution_[column]); });
        defect[row] = sum;
      }
    });
  }

  // x += P times the last solution
  void addSolution(Threads& threads, Quad* x) const {
    threads.split(parents_.size(), kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t row = begin; row < end; row++)
        for (const Parent& parent : parents_[row]) x[row] += parent.weight * solution_[parent.row];
    });
  }

 private:
  struct Parent {
    int row;
    float weight;
  };

  // A node of these elements lies on an edge or a triangle.
  struct Parents {
    Parent list[3];
    int count;
    const Parent* begin() const { return list; }
    const Parent* end() const { return list + count; }
  };

  static void addBlock(float weight, const float* __restrict from, float* __restrict to) {
    for (int k = 0; k < W * W; k++) to[k] += weight * from[k];
  }

  float* productBlock(int entry) { return &product_[size_t(entry) * W * W]; }

  template <class Visit>
  EDDY_INLINE void forEachProduct(int row, const Visit& visit) const {
    for (int entry = productPattern_.start[row], end = productPattern_.start[row + 1]; entry < end; entry++)
      visit(entry, productPattern_.neighbours[entry]);
  }

  Rows vertices_;
  std::vector<Parents> parents_;
  std::optional<BlockPattern> pattern_;
  std::unique_ptr<CoarseSolver> solver_;
  Graph productPattern_;
  Floats product_;
  Quads solution_;
  std::vector<double> work_;
};

}  // namespace eddy
