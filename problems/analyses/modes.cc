#include <socle/problems/analyses/modes.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/symmetric_eigen.h>
#include <cmath>
#include <limits>

#include <algorithm>

namespace socle {
namespace {

/// With G = -scaled and A = K + constant - shift G, the modes are the eigenvectors of A^-1 G, with eigenvalues
/// 1 / (factor - shift). Only some of the free unknowns enter G, so the iteration runs on those,
/// weighted to like size.
class ModeSearch {
 public:
  ModeSearch(Equations& equations, const Contact& contact, const MatrixSum& constant, const SymmetricMatrix& scaled,
             double accuracy)
      : equations_(equations), contact_(contact), constant_(constant), scaled_(scaled), accuracy_(accuracy) {
    const Structure& structure = equations.structure();
    Vector reached = Vector::Zero(structure.system().size());
    scaled.add_product(random_columns(structure.system().size(), 1), reached);
    structure.communicator().sum(reached);
    for (const Constraint& constraint : structure.system().constraints())
      if (constraint.role == Constraint::Role::fixes) reached[constraint.form.terms.front().unknown] = 0;
    for (int i = 0; i < reached.size(); ++i)
      if (reached[i] != 0 && equations.weights()[i] > 0) active_.push_back(i);
    weights_ = equations.weights()(active_);
  }

  [[nodiscard]] int size() const { return static_cast<int>(active_.size()); }

  /// Factorises at `factor`, and returns the number of factors between 0 and it.
  int count_below(double factor) {
    MatrixSum sum = constant_;
    if (factor != 0) sum.push_back({scaled_, factor});
    equations_.factorise(contact_, sum);
    shift_ = factor;
    return equations_.unstable_modes();
  }

  /// The lowest modes above the last factorisation's factor, among the eigenvalues that lead, or none if Anasazi does
  /// not converge. Those `known` are deflated and then compete with the new ones, so a further call finds what a Krylov
  /// method misses of a much repeated factor.
  std::optional<Modes> find(int count, Leading leading, const Modes& known = {}) {
    const int block_size = std::min(count, 4);
    if (size() <= 2 * krylov_dimension(count, block_size)) return best_in(Matrix::Identity(size(), size()), count);
    Matrix old(size(), known.shapes.cols());
    Matrix dual = old;
    if (old.cols() > 0) {
      old = weights_.asDiagonal() * known.shapes(active_, Eigen::all);
      dual = weights_.cwiseInverse().asDiagonal() * forces_of(known.shapes)(active_, Eigen::all);
      for (int k = 0; k < old.cols(); ++k) dual.col(k) /= dual.col(k).dot(old.col(k));
    }
    const Operator deflated = [&](const Matrix& v) -> Matrix { return apply(v - old * (dual.transpose() * v)); };
    const std::optional<Matrix> fresh = leading_subspace(deflated, size(), count, block_size, leading, accuracy_,
                                                         equations_.structure().communicator());
    if (!fresh) return {};
    return best_in((Matrix(size(), old.cols() + fresh->cols()) << old, *fresh).finished(), count);
  }

  /// Of the last `find`: the least distance from its shift to a factor on either side; infinite if it met none.
  [[nodiscard]] double nearest() const { return nearest_; }

 private:
  [[nodiscard]] Matrix forces_of(const Matrix& x) const {
    Matrix forces = -scaled_.product(x);
    equations_.structure().communicator().sum(std::span(forces.data(), forces.size()));
    return forces;
  }

  [[nodiscard]] Matrix expand(const Matrix& v) const {
    Matrix x = Matrix::Zero(equations_.weights().size(), v.cols());
    x(active_, Eigen::all) = weights_.cwiseInverse().asDiagonal() * v;
    return x;
  }

  Matrix apply(const Matrix& v) {
    return weights_.asDiagonal() * equations_.solve(forces_of(expand(v)))(active_, Eigen::all);
  }

  /// Rayleigh-Ritz on A^-1 G times the basis. It restores the symmetry, and doubles the digits of the factors.
  Modes best_in(const Matrix& basis, int count) {
    const Matrix forces = forces_of(expand(basis));
    const Matrix shapes = equations_.solve(forces);
    const Matrix orthonormal = shapes * orthonormalising_transform(shapes.transpose() * forces, 1e-12);
    const Eigen::Index rank = orthonormal.cols();
    if (rank == 0) return {};
    const Eigenpairs ritz = symmetric_eigenpairs(orthonormal.transpose() * forces_of(orthonormal));
    const Vector values = ritz.values.reverse();
    nearest_ = 1 / values.cwiseAbs().maxCoeff();
    Modes modes;
    for (int i = 0; i < std::min<Eigen::Index>(count, rank) && values[i] > 1e-10 * values.cwiseAbs().maxCoeff(); ++i)
      modes.factors.push_back(shift_ + 1 / values[i]);
    modes.shapes = orthonormal * Matrix(ritz.vectors.rightCols(std::ssize(modes.factors)).rowwise().reverse());
    return modes;
  }

  Equations& equations_;
  const Contact& contact_;
  const MatrixSum& constant_;
  const SymmetricMatrix& scaled_;
  double accuracy_;
  std::vector<int> active_;
  Vector weights_;
  double shift_ = 0;
  double nearest_ = std::numeric_limits<double>::infinity();
};

/// Each factor found bounds a true one from above. So none is missing if, just under the last of them and any that
/// equal it, the pivots count as many as were found there.
bool none_skipped(ModeSearch& search, const std::vector<double>& factors, double gap) {
  double limit = factors.back();
  auto below = std::ssize(factors);
  for (; below > 0 && factors[below - 1] > limit * (1 - 2 * gap); --below) limit = factors[below - 1];
  return search.count_below(limit * (1 - gap)) == below;
}

}  // namespace

Modes lowest_modes(Equations& equations, const Contact& contact, const MatrixSum& constant,
                   const SymmetricMatrix& scaled, int count, double accuracy) {
  ModeSearch search(equations, contact, constant, scaled, accuracy);
  if (search.size() == 0) return {};
  const double gap = std::clamp(equations.structure().model().mesh.tolerance / 10, 3e-6, 1e-4);
  const auto is_complete = [&](const Modes& modes) {
    return std::ssize(modes.factors) == count && none_skipped(search, modes.factors, gap);
  };

  // Under compression alone, the factors of least magnitude are those wanted.
  search.count_below(0);
  std::optional<Modes> first = search.find(count, Leading::by_magnitude);
  if (first && is_complete(*first)) return *first;
  if (first && std::isinf(search.nearest())) return {};

  // Members in tension give negative factors, which would crowd out the positive ones but for a shift toward those.
  // Counts of pivots bracket the lowest, so "none" never rests on an iteration.
  const double nearest = first ? search.nearest() : 1;
  double shift = 0;
  int available = 0;
  for (double bound = 3 * nearest; available < count && bound < 1e9 * nearest; bound *= 8) {
    available = search.count_below(bound);
    if (available == 0) shift = 0.9 * bound;
  }
  count = std::min(count, available);
  if (count == 0) return {};

  Modes modes;
  for (int round = 0; round < 3 + count / 2; ++round) {
    search.count_below(shift);
    std::optional<Modes> found = search.find(count, Leading::by_value, modes);
    if (!found) throw NoAnswer("no convergence: the eigenvalue solver does not find the modes");
    modes = std::move(*found);
    if (is_complete(modes)) return modes;
  }
  throw NoAnswer("no convergence: the modes found do not match the count of negative pivots");
}

}  // namespace socle
