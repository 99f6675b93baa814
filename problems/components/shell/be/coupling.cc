#include <socle/problems/components/shell/be/coupling.h>
#include <socle/problems/solvers/dense_solver.h>

namespace socle::shell::be {

Coupling::Coupling(const Layout& layout, const std::vector<Ports::Port>& ports, Communicator::Range eliminated,
                   Matrix flexibility, Matrix rigid, int first_rigid, System& system)
    : communicator_(layout.plan().setting.communicator), first_rigid_(first_rigid), rigid_(std::move(rigid)) {
  for (int i = 0; i < std::ssize(ports); ++i) {
    (eliminated.contains(i) ? eliminated_ : kept_).push_back(i);
    values_.push_back(ports[i].unknown);
  }
  first_force_ = system.add_unknowns(static_cast<int>(kept_.size()), Unknown::force);
  const int count = static_cast<int>(eliminated_.size());
  if (count > 0) shift_ = 2 * layout.size() * layout.size() / layout.plan().least_rigidity();
  flexibility = Matrix((flexibility + flexibility.transpose()) / 2);
  flexibility += shift_ * rigid_.transpose() * rigid_;
  // The finest shapes bend the slab by less than the errors of integration, which must not make F indefinite.
  for (const int i : eliminated_) flexibility(i, i) += 3e-6 * layout.plan().setting.model.mesh.tolerance * shift_;

  const auto [begin, end] = DenseSolver::share(communicator_, count);
  const DenseSolver solver(communicator_,
                           flexibility.block(eliminated.begin + begin, eliminated.begin, end - begin, count),
                           layout.plan().title(), 1e30);
  const Matrix across = flexibility(eliminated_, kept_);
  stiffness_ = solver.solve(Matrix::Identity(count, count));
  stiffness_ = Matrix((stiffness_ + stiffness_.transpose()) / 2);
  transfer_ = solver.solve(across);
  flexibility_ = flexibility(kept_, kept_);
  flexibility_ -= across.transpose() * transfer_;
}

void Coupling::add_stiffness(MatrixEntries& matrix) const {
  const int kept = static_cast<int>(kept_.size());
  for (int i = communicator_.rank(); i < kept; i += communicator_.size()) {
    matrix.add(first_force_ + i, values_[kept_[i]], 1);
    for (int k = 0; k < rigid_.rows(); ++k) matrix.add(first_force_ + i, first_rigid_ + k, -rigid_(k, kept_[i]));
    for (int j = i; j < kept; ++j) matrix.add(first_force_ + i, first_force_ + j, -flexibility_(j, i));
  }
  for (int i = communicator_.rank(); i < stiffness_.rows(); i += communicator_.size()) {
    const int value = values_[eliminated_[i]];
    for (int j = i; j < stiffness_.rows(); ++j) matrix.add(value, values_[eliminated_[j]], stiffness_(j, i));
    for (int j = 0; j < kept; ++j) matrix.add(value, first_force_ + j, -transfer_(i, j));
  }
}

Vector Coupling::shifted_values(const Load& load) const {
  return load.values + shift_ * rigid_.transpose().lazyProduct(load.work);
}

LinearForm Coupling::right_side(const Load& load) const {
  const Vector values = shifted_values(load);
  const Vector inner = values(eliminated_);
  LinearForm form;
  for (int k = 0; k < load.work.size(); ++k) form.add(first_rigid_ + k, load.work[k]);
  for (int i = 0; i < inner.size(); ++i) form.add(values_[eliminated_[i]], stiffness_.col(i).dot(inner));
  for (int i = 0; i < std::ssize(kept_); ++i)
    form.add(first_force_ + i, values[kept_[i]] - transfer_.col(i).dot(inner));
  return form;
}

Vector Coupling::forces(const Vector& x, const Load& load) const {
  const Vector kept = x.segment(first_force_, std::ssize(kept_));
  const Vector strain = Vector(x(values_) - shifted_values(load))(eliminated_);
  Vector all(values_.size());
  all(kept_) = kept;
  all(eliminated_) = Vector(stiffness_ * strain - transfer_ * kept);
  return all;
}

}  // namespace socle::shell::be
