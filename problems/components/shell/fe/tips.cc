#include <socle/elements/common/gauss.h>
#include <socle/elements/plate/bending_law.h>
#include <socle/elements/plate/hct_reference.h>
#include <socle/problems/components/shell/fe/tips.h>

#include <cmath>
#include <set>

namespace socle::shell {
namespace {

using Complex = CornerMode::Complex;

/// The real part of factor * radius * (r / radius)^(1 + exponent) f(theta).
struct TipFunction {
  const CornerMode* mode;
  Complex factor;
};

/// The tip's functions as seen from one cell.
class TipView {
 public:
  TipView(const Landmark& landmark, const Vec2& tip, const Vec2& inside, double radius)
      : tip_(tip),
        axis_(inside - tip),
        radius_(radius),
        sector_(landmark.junction.sector_of(axis_)),
        axis_angle_(landmark.junction.angle_in(sector_, axis_)) {}

  [[nodiscard]] double dof_value(const TipFunction& function, const plate::HctDof& dof) const {
    const Vec2 ray = dof.point - tip_;
    if (ray.isZero(0)) return 0;
    const Eigen::Vector4cd f = profile(function, ray);
    if (dof.kind == plate::HctDof::Kind::value) return ray.norm() * f[0].real();
    const Complex radial = (1.0 + function.mode->exponent) * f[0];
    return (radial.real() * ray.dot(dof.direction) + f[1].real() * cross(ray, dof.direction)) / ray.norm();
  }

  /// w_xx, w_xy and w_yy before the real part is taken. Toward the tip they scale as r^(exponent - 1).
  [[nodiscard]] Eigen::Vector3cd curvatures(const TipFunction& function, const Vec2& ray) const {
    const Complex e = function.mode->exponent;
    const Eigen::Vector4cd f = profile(function, ray) / ray.norm();
    const double c = ray.normalized().x();
    const double s = ray.normalized().y();
    return e * (1.0 + e) * f[0] * Vec3(c * c, c * s, s * s) + ((1.0 + e) * f[0] + f[2]) * Vec3(s * s, -c * s, c * c) +
           e * f[1] * Vec3(-2 * c * s, c * c - s * s, 2 * c * s);
  }

 private:
  [[nodiscard]] Eigen::Vector4cd profile(const TipFunction& function, const Vec2& ray) const {
    const double angle = axis_angle_ + std::atan2(cross(axis_, ray), axis_.dot(ray));
    return function.factor * std::pow(ray.norm() / radius_, function.mode->exponent) *
           function.mode->profile(sector_, angle);
  }

  Vec2 tip_;
  Vec2 axis_;
  double radius_;
  int sector_;
  double axis_angle_;
};

/// The energy products of the functions with each other and with the shape functions of one cell.
struct TipProducts {
  Matrix mutual;
  plate::HctWork with_shapes;

  /// Adds the thin fan along one ray from the tip, in which the area element is weight * u du for u from 0 to 1.
  void add_ray(const std::vector<TipFunction>& functions, const TipView& view, int piece, const Vec2& tip,
               const Vec2& ray, const Mat3& weighted_law) {
    std::vector<Eigen::Vector3cd> curvatures;
    curvatures.reserve(functions.size());
    for (const TipFunction& function : functions) curvatures.push_back(view.curvatures(function, ray));
    for (int i = 0; i < std::ssize(functions); ++i)
      for (int j = 0; j < std::ssize(functions); ++j) {
        // Re a Re b = Re(a b + a conj b) / 2, and each term is a power of u.
        const Eigen::Vector3cd moments = weighted_law * curvatures[i];
        const Complex a = functions[i].mode->exponent;
        const Complex b = functions[j].mode->exponent;
        mutual(i, j) +=
            (curvatures[j].conjugate().dot(moments) / (a + b) + curvatures[j].dot(moments) / (a + std::conj(b)))
                .real() /
            2;
      }
    Matrix weights = Matrix::Zero(plate::jet_size(2), std::ssize(functions));
    for (const auto& [t, weight] : gauss(10)) {
      const double u = t * t;  // which smooths the power of u
      for (int i = 0; i < std::ssize(functions); ++i)
        weights.col(i).tail<3>() =
            2 * t * weight * weighted_law * Vec3((std::pow(u, functions[i].mode->exponent) * curvatures[i]).real());
      with_shapes.add(tip + u * ray, piece, weights);
    }
  }
};

TipProducts products_on(const Cell& cell, const std::vector<TipFunction>& functions, const TipView& view,
                        const Vec2& tip, const Mat3& law) {
  const auto count = std::ssize(functions);
  TipProducts products{Matrix::Zero(count, count), plate::HctWork(cell.basis(), static_cast<int>(count))};
  for (int piece = 0; piece < 3; ++piece)
    for (const Region region = cell.piece(piece); const Edge& edge : region.edges) {
      if (!edge.is_arc() && (edge.from == tip || edge.to == tip)) continue;
      for (const auto& [t, weight] : gauss(10)) {
        const Vec2 ray = edge.point(t) - tip;
        products.add_ray(functions, view, piece, tip, ray, weight * edge.length() * cross(ray, edge.tangent(t)) * law);
      }
    }
  return products;
}

std::vector<TipFunction> functions_of(const Landmark& landmark) {
  std::vector<TipFunction> functions;
  for (const CornerMode& mode : landmark.behaviour.modes) {
    if (!landmark.junction.exact || mode.exponent.real() > 0.9) continue;
    double size = 0;
    for (const Eigen::Vector4cd& start : mode.start) size += start.norm();
    functions.push_back({&mode, 1 / size});
    if (mode.exponent.imag() != 0) functions.push_back({&mode, Complex(0, 1 / size)});
  }
  return functions;
}

/// Adds the energy products of the functions less their interpolants, with each other and with the unknowns.
void add_tip_energy(const Space& space, const Landmark& landmark, const std::vector<TipFunction>& functions,
                    double poisson, Matrix& mutual, std::vector<LinearForm>& couplings) {
  std::set<int> cells;
  for (const Spot& spot : space.spots_at(landmark.at)) cells.insert(spot.cell);
  const double radius = space.mesh().diameter(*cells.begin());
  const Vec2 tip = std::ranges::min(space.mesh().corners(*cells.begin()), {},
                                    [&](const Vec2& corner) { return (corner - landmark.at).norm(); });
  for (const int index : cells) {
    const Cell cell = space.cell(index);
    const TipView view(landmark, tip, space.mesh().centroid(index), radius);
    Matrix interpolants(cell.basis().size(), functions.size());
    for (int i = 0; i < std::ssize(functions); ++i) {
      for (int dof = 0; dof < cell.basis().size(); ++dof)
        interpolants(dof, i) = view.dof_value(functions[i], cell.dofs()[dof]);
      interpolants.col(i) = cell.from_dofs(interpolants.col(i));
    }
    const TipProducts products =
        products_on(cell, functions, view, tip, plate::bending_law(space.rigidity(index), poisson));
    const Matrix with_shapes = products.with_shapes.total();
    const Matrix coupling = with_shapes - cell.stiffness(space.rigidity(index), poisson) * interpolants;
    mutual +=
        products.mutual - Matrix(with_shapes.transpose()) * interpolants - Matrix(interpolants.transpose()) * coupling;
    for (int i = 0; i < std::ssize(functions); ++i)
      couplings[i].add(cell.form(coupling.col(i), Cell::RigidModes::excluded));
  }
}

/// The energy products at one corner.
struct TipEnergy {
  Matrix mutual;
  std::vector<LinearForm> couplings;
};

/// The ranks take the corners in turn, and only `mutual` goes to all. Collective.
std::vector<TipEnergy> tip_energies(const Plan& plan, const std::vector<Landmark>& landmarks, const Space& space) {
  const Communicator& communicator = plan.setting.communicator;
  std::vector<TipEnergy> tips;
  std::vector<double> products;
  communicator.run_collectively([&] {
    for (const Landmark& landmark : landmarks) {
      const std::vector<TipFunction> functions = functions_of(landmark);
      if (functions.empty()) continue;
      const auto count = std::ssize(functions);
      TipEnergy& tip = tips.emplace_back(TipEnergy{Matrix::Zero(count, count), std::vector<LinearForm>(count)});
      if ((std::ssize(tips) + plan.index) % communicator.size() == communicator.rank())
        add_tip_energy(space, landmark, functions, plan.plate.material.nu, tip.mutual, tip.couplings);
      products.insert(products.end(), tip.mutual.data(), tip.mutual.data() + tip.mutual.size());
    }
  });
  communicator.sum(products);
  for (const double* next = products.data(); TipEnergy & tip : tips)
    for (double& product : tip.mutual.reshaped()) product = *next++;
  return tips;
}

}  // namespace

Tips::Tips(const Plan& plan, const std::vector<Landmark>& landmarks, const Space& space, System& system) {
  if (plan.setting.model.mesh.size) return;
  for (auto& [mutual, couplings] : tip_energies(plan, landmarks, space)) {
    const int count = static_cast<int>(couplings.size());
    // Gram-Schmidt, which drops a function that those before it nearly make up.
    const Vector whole = mutual.diagonal();
    for (int i = 0; i < count; ++i) {
      if (!(mutual(i, i) > 1e-6 * whole[i])) continue;
      shapes_.push_back({system.add_unknowns(1, Unknown::rotation), space.share().contains(0) ? mutual(i, i) : 0,
                         couplings[i].compress()});
      for (int j = i + 1; j < count; ++j) {
        const double share = mutual(j, i) / mutual(i, i);
        couplings[j].add(couplings[i], -share);
        mutual.row(j) -= share * mutual.row(i);
      }
    }
  }
}

void Tips::add_stiffness(MatrixEntries& matrix) const {
  for (const auto& [unknown, stiffness, coupling] : shapes_) {
    matrix.add(unknown, unknown, stiffness);
    matrix.couple(unknown, coupling);
  }
}

}  // namespace socle::shell
