#include <socle/elements/plate/hct_reference.h>
#include <socle/problems/components/shell/fe/geometric_terms.h>

#include <utility>

namespace socle::shell {
namespace {

template <class Shapes>
plate::ShapeGradients tabulate(const std::vector<plate::PiecePoint>& points, const Shapes& shapes) {
  const Eigen::Index count = std::ssize(points);
  plate::ShapeGradients gradients;
  for (Eigen::Index q = 0; q < count; ++q) {
    const Matrix jets = shapes(points[q]);
    if (q == 0) gradients.resize(jets.rows(), 2 * count);
    gradients.col(q) = jets.col(1);
    gradients.col(count + q) = jets.col(2);
  }
  return gradients;
}

/// The chain rule, on a table.
plate::ShapeGradients pushed_forward(const plate::TriangleMap& map, const plate::ShapeGradients& reference) {
  Matrix rates = Matrix::Identity(3, 3).bottomRows(2);
  map.push_forward(rates);
  const Eigen::Index count = reference.cols() / 2;
  plate::ShapeGradients gradients(reference.rows(), reference.cols());
  for (const int axis : {0, 1})
    gradients.middleCols(axis * count, count) =
        rates(0, 1 + axis) * reference.leftCols(count) + rates(1, 1 + axis) * reference.rightCols(count);
  return gradients;
}

}  // namespace

class GeometricTerms::Forces final : public NonlinearForces {
 public:
  Forces(const GeometricTerms& terms, Vector imperfection, double free_strain)
      : terms_(terms), imperfection_(std::move(imperfection)), free_strain_(free_strain) {}

  void add_residual(Theory theory, const Vector& x, const Contact& /*contact*/, Vector& residual) const override {
    if (theory == Theory::linear) return;
    terms_.for_each_cell(theory, x, imperfection_, free_strain_, [&](const CellView& cell) {
      residual(cell.unknowns) -= cell.kernel.internal_forces(beyond_linear);
    });
  }

  void add_geometric_stiffness(const Vector& x, const Contact& /*contact*/, MatrixEntries& matrix) const override {
    terms_.for_each_cell(Theory::second_order, x, imperfection_, free_strain_, [&](const CellView& cell) {
      const Matrix in_plane = cell.kernel.geometric_stiffness(false);
      const std::span unknowns(cell.unknowns);
      matrix.add(unknowns.first(in_plane.rows()), in_plane);
      matrix.add(unknowns.subspan(in_plane.rows(), in_plane.rows()), in_plane);
      matrix.add(unknowns.subspan(2 * in_plane.rows()), cell.kernel.geometric_stiffness(true));
    });
  }

  [[nodiscard]] Linearisation linearise(double factor, const Vector& x, const Contact& /*contact*/,
                                        const std::any* forecast) const override {
    const auto* before = std::any_cast<Vector>(forecast);
    Linearisation result{.residual = Vector::Zero(x.size()), .load_rate = Vector::Zero(x.size()), .forecast = x};
    terms_.for_each_cell(Theory::nonlinear, x, imperfection_, factor * free_strain_, [&](const CellView& cell) {
      if (before != nullptr) cell.kernel.forecast_forces(x(cell.unknowns) - (*before)(cell.unknowns));
      result.residual(cell.unknowns) -= cell.kernel.internal_forces(beyond_linear);
      if (free_strain_ != 0) result.load_rate(cell.unknowns) -= free_strain_ * cell.kernel.free_strain_rate();
      result.tangent.add(cell.unknowns, cell.kernel.tangent(beyond_linear));
    });
    return result;
  }

  [[nodiscard]] bool has_skew_part() const override { return false; }
  void add_skew_product(double /*factor*/, const Vector& /*x*/, const Vector& /*direction*/,
                        Vector& /*y*/) const override {}

 private:
  static constexpr auto beyond_linear = plate::VonKarmanCell::Terms::beyond_linear;

  const GeometricTerms& terms_;
  Vector imperfection_;
  double free_strain_;
};

// The rule is exact for the product of two slopes, which keeps the order of the element.
GeometricTerms::GeometricTerms(const Space& bending, const MembraneSpace& in_plane)
    : bending_(bending),
      in_plane_(in_plane),
      exact_degree_(2 * bending.degree() - 2),
      rule_(plate::ReferenceHct::quadrature(exact_degree_)) {
  of_deflection_ = tabulate(rule_, [&bending](const plate::PiecePoint& point) {
    return plate::ReferenceHct::of(bending.degree()).shapes(point.at, 1, point.piece);
  });
  const membrane::LagrangeTriangle reference(in_plane.degree(), {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1)});
  of_plane_ = tabulate(rule_, [&reference](const plate::PiecePoint& point) { return reference.shapes(point.at); });
}

std::unique_ptr<NonlinearForces> GeometricTerms::forces(Vector imperfection, double free_strain) const {
  return std::make_unique<Forces>(*this, std::move(imperfection), free_strain);
}

void GeometricTerms::for_each_cell(Theory theory, const Vector& x, const Vector& imperfection, double free_strain,
                                   const std::function<void(const CellView&)>& visit) const {
  for (int index = bending_.share().begin; index < bending_.share().end; ++index) {
    const Cell cell = bending_.cell(index);
    const plate::TriangleMap& map = cell.basis().map();
    std::vector<plate::PiecePoint> points = rule_;
    plate::ShapeGradients of_plane;
    plate::ShapeGradients of_basis;
    if (cell.is_curved()) {
      points = cell.quadrature(exact_degree_);
      const membrane::LagrangeTriangle element = in_plane_.element(index);
      of_plane = tabulate(points, [&](const plate::PiecePoint& point) { return element.shapes(point.at); });
      of_basis = tabulate(
          points, [&](const plate::PiecePoint& point) { return cell.basis().shapes(point.at, 1, point.piece); });
    } else {
      for (plate::PiecePoint& point : points)
        point = {map.to_physical(point.at), 2 * map.area() * point.weight, point.piece};
      of_plane = pushed_forward(map, of_plane_);
      of_basis = plate::ReferenceHct::on_dofs(cell.basis(), pushed_forward(map, of_deflection_));
    }
    const plate::ShapeGradients of_deflection = cell.gradients_of_unknowns(of_basis);

    std::vector<int> unknowns;
    const std::vector<int> by_node = in_plane_.unknowns(index);
    for (const std::size_t component : {0, 1})
      for (std::size_t i = component; i < by_node.size(); i += 2) unknowns.push_back(by_node[i]);
    unknowns.insert(unknowns.end(), cell.unknowns().begin(), cell.unknowns().end());

    plate::VonKarmanCell kernel(
        of_plane, of_deflection,
        Vector::NullaryExpr(std::ssize(points), [&points](Eigen::Index q) { return points[q].weight; }),
        in_plane_.law(index));
    kernel.set_state(theory, x(unknowns), imperfection.size() > 0 ? Vector(imperfection(unknowns)) : Vector(),
                     free_strain);
    visit({kernel, unknowns, points});
  }
}

std::vector<Vec3> GeometricTerms::moments_above(const Solution& solution, double free_strain,
                                                const std::vector<double>& levels) const {
  std::vector<Vec3> moments(levels.size(), Vec3::Zero());
  for_each_cell(solution.theory, solution.x, solution.imperfection, free_strain, [&](const CellView& cell) {
    for (Eigen::Index q = 0; q < std::ssize(cell.points); ++q) {
      const Vec3 moment = cell.kernel.second_order_moment(q);
      for (std::size_t i = 0; i < levels.size(); ++i)
        if (cell.points[q].at.y() > levels[i]) moments[i] += moment;
    }
  });
  return moments;
}

Vec3 GeometricTerms::quadratic_forces(const Solution& solution, int cell, const Vec2& at) const {
  const Matrix shapes = in_plane_.element(cell).shapes(at);
  const Cell bent = bending_.cell(cell);
  const auto gradient_of = [&](const Vector& x) {
    Eigen::Matrix<double, 3, 2> gradient = Eigen::Matrix<double, 3, 2>::Zero();
    if (x.size() == 0) return gradient;
    const Vector values = x(in_plane_.unknowns(cell));
    gradient.topRows<2>() = values.reshaped(2, shapes.rows()).lazyProduct(shapes.rightCols<2>());
    gradient.row(2) = bent.field(x).at(at, 1, bent.basis().map().piece_at(at)).segment<2>(1);
    return gradient;
  };
  const Eigen::Matrix<double, 3, 2> initial = gradient_of(solution.imperfection);
  return in_plane_.law(cell) *
         (plate::quadratic_strain(gradient_of(solution.x) + initial) - plate::quadratic_strain(initial));
}

}  // namespace socle::shell
