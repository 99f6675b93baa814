#include <socle/problems/analyses/stability.h>
#include <socle/problems/model/errors.h>

#include <Eigen/Eigenvalues>
#include <algorithm>

namespace socle {
namespace {

/// With G = -scaled and A = K + constant - shift G, the modes are the eigenvectors of A^-1 G, with eigenvalues
/// 1 / (factor - shift). Only the frame's free unknowns enter G, so the iteration runs on those, weighted to like size.
class ModeSearch {
 public:
  ModeSearch(Equations& equations, const Contact& contact, const MatrixSum& constant, const SymmetricMatrix& scaled)
      : equations_(equations), contact_(contact), constant_(constant), scaled_(scaled) {
    const Structure& structure = equations.structure();
    Vector reached = Vector::Zero(structure.system().size());
    scaled.add_product(random_columns(structure.system().size(), 1), reached);
    structure.team().sum(reached);
    for (const Link& link : structure.system().links())
      if (link.role == Link::Role::fixes) reached[link.form.terms.front().unknown] = 0;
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

  /// Roughly the smallest magnitude of any factor, positive or negative; 0 if there is none.
  double nearest_factor() {
    count_below(0);
    Vector v = random_columns(size(), 1);
    double growth = 0;
    for (int iteration = 0; iteration < 6; ++iteration) {
      v = apply(v.normalized());
      growth = v.norm();
      if (growth == 0) return 0;
    }
    return 1 / growth;
  }

  /// The lowest modes above the last factorisation's factor. Those `known` are deflated and then compete with the new
  /// ones, so a further call finds what a Krylov method misses of a much repeated factor.
  BucklingModes find(int count, const BucklingModes& known = {}) {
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
    const Matrix fresh = leading_subspace(deflated, size(), count, block_size, equations_.structure().team());
    return best_in((Matrix(size(), old.cols() + fresh.cols()) << old, fresh).finished(), count);
  }

 private:
  [[nodiscard]] Matrix forces_of(const Matrix& x) const {
    Matrix forces(x.rows(), x.cols());
    for (int k = 0; k < x.cols(); ++k) {
      Vector column = Vector::Zero(x.rows());
      scaled_.add_product(x.col(k), column, -1);
      forces.col(k) = column;
    }
    equations_.structure().team().sum(std::span(forces.data(), forces.size()));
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
  BucklingModes best_in(const Matrix& basis, int count) {
    if (basis.cols() == 0) return {};
    const Matrix forces = forces_of(expand(basis));
    const Matrix shapes = equations_.solve(forces);
    const Matrix energy = shapes.transpose() * forces;
    const Vector unit =
        (energy.diagonal().array() > 0).select(energy.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse(), 0);
    const Eigen::SelfAdjointEigenSolver<Matrix> spanned(Matrix(unit.asDiagonal() * energy * unit.asDiagonal()));
    const auto rank = (spanned.eigenvalues().array() > 1e-12 * spanned.eigenvalues().maxCoeff()).count();
    if (rank == 0) return {};
    const Matrix independent = unit.asDiagonal() * spanned.eigenvectors().rightCols(rank) *
                               spanned.eigenvalues().tail(rank).cwiseSqrt().cwiseInverse().asDiagonal();
    const Matrix orthonormal = shapes * independent;
    const Eigen::SelfAdjointEigenSolver<Matrix> ritz(Matrix(orthonormal.transpose() * forces_of(orthonormal)));
    const Vector values = ritz.eigenvalues().reverse();
    BucklingModes modes;
    for (int i = 0; i < std::min<Eigen::Index>(count, rank) && values[i] > 1e-10 * values.cwiseAbs().maxCoeff(); ++i)
      modes.factors.push_back(shift_ + 1 / values[i]);
    modes.shapes = orthonormal * Matrix(ritz.eigenvectors().rightCols(std::ssize(modes.factors)).rowwise().reverse());
    return modes;
  }

  Equations& equations_;
  const Contact& contact_;
  const MatrixSum& constant_;
  const SymmetricMatrix& scaled_;
  std::vector<int> active_;
  Vector weights_;
  double shift_ = 0;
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

BucklingModes buckling_modes(Equations& equations, const Contact& contact, const MatrixSum& constant,
                             const SymmetricMatrix& scaled, int count) {
  ModeSearch search(equations, contact, constant, scaled);
  const double nearest = search.size() > 0 ? search.nearest_factor() : 0;
  if (nearest == 0) return {};
  if (!equations.counts_exactly()) return search.find(count, search.find(count));

  // Members in tension give negative factors, which would crowd out the positive ones but for a shift toward those.
  double shift = 0;
  int available = 0;
  for (double bound = 3 * nearest; available < count && bound < 1e9 * nearest; bound *= 8) {
    available = search.count_below(bound);
    if (available == 0) shift = 0.9 * bound;
  }
  count = std::min(count, available);
  if (count == 0) return {};

  const double gap = std::clamp(equations.structure().model().mesh.tolerance / 10, 3e-6, 1e-4);
  BucklingModes modes;
  for (int round = 0; round < 3 + count / 2; ++round) {
    search.count_below(shift);
    modes = search.find(count, modes);
    if (std::ssize(modes.factors) == count && none_skipped(search, modes.factors, gap)) return modes;
  }
  throw NoAnswer("no convergence: the buckling modes found do not match the count of negative pivots");
}

bool is_below_buckling(Equations& equations, const Contact& contact, const SymmetricMatrix& scaled) {
  const MatrixSum none;
  ModeSearch search(equations, contact, none, scaled);
  // The power method is rough, but its six steps would favour a factor of 1 over one of 5 some 15,000-fold.
  const double nearest = search.size() > 0 ? search.nearest_factor() : 0;
  if (nearest == 0 || nearest > 5) return true;
  const BucklingModes modes = search.find(1);
  return modes.factors.empty() || modes.factors.front() > 1;
}

}  // namespace socle
