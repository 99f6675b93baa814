#include <socle/elements/boundary/plane_stress/galerkin.h>
#include <socle/problems/components/shell/sheet/equations.h>
#include <socle/problems/components/shell/sheet/right_sides.h>

#include <algorithm>

namespace socle::shell {
namespace {

class SheetAssembler {
 public:
  SheetAssembler(const SheetSpace& space, SheetEquations& rows)
      : space_(space),
        rows_(rows),
        inner_(DenseSolver::share(space.plan.setting.communicator, space.inner)),
        ports_(space.plan.setting.communicator.share(space.ports())) {
    rows.ii.setZero(inner_.size(), space.inner);
    rows.pi.setZero(ports_.size(), space.inner);
    rows.pp.setZero(ports_.size(), space.ports());
  }

  void add_elements() {
    const std::vector<plane_stress::Element>& elements = space_.mesh.elements;
    std::vector<bool> is_mine;
    const auto has_row = [this](int first) { return owns(first) || owns(first + 1); };
    for (const auto& [u, t] : space_.of_element)
      is_mine.push_back(std::ranges::any_of(u, has_row) || std::ranges::any_of(t, has_row));
    plane_stress::GalerkinIntegrals integrals(space_.sheet, elements);
    plane_stress::GalerkinIntegrals::Blocks blocks;
    const double shear = space_.sheet.shear;
    for (int e = 0; e < std::ssize(elements); ++e)
      for (int f = 0; f < std::ssize(elements); ++f) {
        const SheetSpace::Unknowns& first = space_.of_element[e];
        const SheetSpace::Unknowns& second = space_.of_element[f];
        const bool v = e <= f && !first.t.empty() && !second.t.empty();
        const bool b = !first.t.empty() && elements[f].on_boundary;
        const bool d = e <= f && elements[e].on_boundary && elements[f].on_boundary;
        if (!(v || b || d) || !(is_mine[e] || is_mine[f])) continue;
        integrals.integrate(e, f, {v, b, d}, blocks);
        const double share = e == f ? 0.5 : 1;
        if (v) add(first.t, second.t, blocks.v, -share * shear * shear);
        if (b) add(first.t, second.u, blocks.b, shear);
        if (b) add(first.t, first.u, blocks.own, shear);
        if (d) add(first.u, second.u, blocks.d, share);
      }
  }

  void add_patches(const Matrix& columns) {
    std::vector<double> shares(space_.size, 1);
    for (const SheetSpace::Patch& patch : space_.patches) std::fill_n(shares.begin() + patch.forces, 3, 0.5);
    for (int column = 0; column < columns.cols(); ++column)
      for (int row = 0; row < space_.size; ++row)
        add_both(row, space_.patches[column / 3].forces + column % 3, shares[row] * columns(row, column));
  }

 private:
  [[nodiscard]] bool owns(int row) const { return inner_.contains(row) || ports_.contains(row - space_.inner); }

  void add(int row, int column, double value) {
    if (inner_.contains(row)) {
      if (column < space_.inner) rows_.ii(row - inner_.begin, column) += value;
    } else if (const int port = row - space_.inner; ports_.contains(port)) {
      (column < space_.inner ? rows_.pi(port - ports_.begin, column)
                             : rows_.pp(port - ports_.begin, column - space_.inner)) += value;
    }
  }
  void add_both(int i, int j, double value) {
    add(i, j, value);
    add(j, i, value);
  }

  /// A block and its transpose.
  void add(const std::vector<int>& rows, const std::vector<int>& columns,
           const plane_stress::GalerkinIntegrals::Block& block, double factor) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      for (std::size_t j = 0; j < columns.size(); ++j)
        for (const int a : {0, 1})
          for (const int b : {0, 1}) add_both(rows[i] + a, columns[j] + b, factor * block[i][j](a, b));
  }

  const SheetSpace& space_;
  SheetEquations& rows_;
  Communicator::Range inner_, ports_;
};

}  // namespace

SheetEquations assemble_equations(const SheetSpace& space) {
  const Matrix columns = patch_columns(space);
  SheetEquations rows;
  space.plan.setting.communicator.run_collectively([&] {
    SheetAssembler assembler(space, rows);
    assembler.add_elements();
    assembler.add_patches(columns);
  });
  return rows;
}

}  // namespace socle::shell
