#include <socle/problems/components/shell/load_resultants.h>
#include <socle/problems/components/shell/sheet/condensed.h>
#include <socle/problems/components/shell/sheet/equations.h>
#include <socle/problems/components/shell/sheet/right_sides.h>
#include <socle/problems/solvers/blas.h>
#include <socle/problems/solvers/phases.h>

#include <Eigen/LU>
#include <algorithm>
#include <utility>

namespace socle::shell {
namespace {

/// Least squares on the ends of the active elements, weighted with their lengths.
Matrix best_fit(const SheetSpace& space, const Matrix& rigid) {
  Vector weights = Vector::Zero(space.ports());
  for (std::size_t e = 0; e < space.mesh.elements.size(); ++e)
    for (int end = 0; end < 2 && space.mesh.roles[e] == SheetMesh::Role::active; ++end)
      weights.segment<2>(space.of_element[e].u[end] - space.inner).array() += space.mesh.elements[e].length;
  const Matrix weighted = weights.asDiagonal() * rigid;
  return weighted.lazyProduct(Mat3(rigid.transpose().lazyProduct(weighted)).inverse());
}

}  // namespace

CondensedSheet::CondensedSheet(const SheetSpace& space, const Loads& loads)
    : rigid(space.rigid_motions().bottomRows(space.ports())),
      fit(best_fit(space, rigid)),
      space_(space),
      communicator_(space.plan.setting.communicator),
      own_inner_(DenseSolver::share(communicator_, space.inner)),
      own_ports_(communicator_.share(space.ports())) {
  const Phase phase("boundary elements");
  condense(sheet_loads(space, loads));
  free_rigid_motions();
  for (int load_case = 0; const PlaneResultant& resultant : plane_resultants(space.plan, loads)) {
    const Vec3 missing = resultant.sum - rigid.transpose().lazyProduct(forces.col(load_case));
    forces.col(load_case++) += fit.lazyProduct(missing);
  }
}

void CondensedSheet::condense(const Matrix& sides) {
  const int inner = space_.inner;
  const int ports = space_.ports();
  SheetEquations rows = assemble_equations(space_);
  const DenseSolver solver(communicator_, std::move(rows.ii), space_.plan.title());
  // Rows, read as columns, are those of the transpose.
  const Eigen::Map<const Matrix> own_ip(rows.pi.data(), inner, own_ports_.size());

  forces = Matrix::Zero(ports, sides.cols());
  under_loads_ = sides.size() == 0 ? Matrix(inner, 0) : solver.solve(sides.topRows(inner));
  forces.middleRows(own_ports_.begin, own_ports_.size()) = -blas::inner_product(own_ip, under_loads_);
  communicator_.sum(std::span(forces.data(), forces.size()));
  forces += sides.bottomRows(ports);

  stiffness_ = std::move(rows.pp);
  responses_.resize(own_inner_.size(), ports);
  constexpr int width = 512;
  for (int first = 0; first < ports; first += width) {
    const int count = std::min(width, ports - first);
    Matrix block = Matrix::Zero(inner, count);
    for (int i = 0; i < count; ++i)
      if (own_ports_.contains(first + i)) block.col(i) = own_ip.col(first + i - own_ports_.begin);
    communicator_.sum(std::span(block.data(), block.size()));
    block = solver.solve(block);
    stiffness_.middleCols(first, count) -= blas::inner_product(own_ip, block);
    responses_.middleCols(first, count) = block.middleRows(own_inner_.begin, own_inner_.size());
  }
  add_transpose(communicator_, stiffness_);
  stiffness_ /= 2;
}

/// K becomes P' K P, with P = I - rigid fit'.
void CondensedSheet::free_rigid_motions() {
  const auto own = [this](auto& whole) { return whole.middleRows(own_ports_.begin, own_ports_.size()); };
  Matrix left = Matrix::Zero(space_.ports(), 3);
  own(left) = stiffness_.lazyProduct(rigid);
  communicator_.sum(std::span(left.data(), left.size()));
  const Mat3 energy = rigid.transpose().lazyProduct(left);
  left -= fit.lazyProduct(energy) / 2;
  stiffness_ -= own(left).lazyProduct(fit.transpose()) + own(fit).lazyProduct(left.transpose());
}

void CondensedSheet::add_stiffness(int first, MatrixEntries& matrix) const {
  const int ports = space_.ports();
  // Of each pair of entries, the rows take one or the other by turns, which shares them out evenly.
  for (int i = own_ports_.begin; i < own_ports_.end; ++i)
    for (int j = 0; j < ports; ++j)
      if (((i + j) % 2 == 0) == (j >= i)) matrix.add(first + i, first + j, stiffness_(i - own_ports_.begin, j));
}

Vector CondensedSheet::recover(const Vector& ports, const Vector& factors) const {
  // A rigid motion may be far larger than the strain, so it goes round the rounding in the responses.
  const Vec3 motion = fit.transpose().lazyProduct(ports);
  const Vector strained = ports - rigid.lazyProduct(motion);
  Vector all = Vector::Zero(space_.size);
  all.segment(own_inner_.begin, own_inner_.size()) = -blas::product(responses_, strained);
  communicator_.sum(all);
  all.head(space_.inner) += under_loads_.lazyProduct(factors);
  all.tail(space_.ports()) = strained;
  return all + space_.rigid_motions().lazyProduct(motion);
}

}  // namespace socle::shell
