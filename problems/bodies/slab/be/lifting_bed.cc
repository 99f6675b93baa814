#include <socle/problems/bodies/slab/be/lifting_bed.h>
#include <socle/problems/bodies/slab/contact_area.h>

#include <algorithm>
#include <cmath>

namespace socle::slab::be {
namespace {

using Mat6 = Eigen::Matrix<double, 6, 6>;

SizeField bed_cell_sizes(const Layout& layout, const Features& features) {
  const Plan& plan = layout.plan();
  const double shrink = std::pow(0.75, plan.setting.level);
  const double length = layout.bedding_length();
  SizeField sizes(
      std::min(shrink * std::min(0.7 * plan.span, 5 * length), plan.setting.model.mesh.size.value_or(model::rigid)),
      0.4 * shrink);
  for (const Vec2& point : features.points) sizes.add(point, shrink * length);
  for (const Edge& strip : features.strips) sizes.add(strip, 1.5 * shrink * length);
  for (const Region& patch : features.patches)
    for (const Edge& edge : patch.edges) sizes.add(edge, shrink * std::clamp(edge.length(), length, 2 * length));
  for (const Line& line : plan.lines())
    if (!line.is_boundary() || !line.restraints.empty()) sizes.add(line.path, 2 * shrink * length);
  return sizes;
}

/// Quadratics whose products have the mean 1 or 0 over a fan.
class OrthonormalShapes {
 public:
  OrthonormalShapes(const Fan& fan, const std::vector<AreaPoint>& rule) : fan_(fan) {
    Mat6 products = Mat6::Zero();
    for (const auto& [at, weight] : rule) {
      products += weight * monomials(at) * monomials(at).transpose();
      area_ += weight;
    }
    products /= area_;
    for (int i = 0; i < 6; ++i) {
      for (int j = 0; j < i; ++j) mix_.col(i) -= mix_.col(j).dot(products * mix_.col(i)) * mix_.col(j);
      mix_.col(i) /= std::sqrt(mix_.col(i).dot(products * mix_.col(i)));
    }
  }

  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] Vec6 operator()(const Vec2& at) const { return mix_.transpose() * monomials(at); }

 private:
  [[nodiscard]] Vec6 monomials(const Vec2& at) const {
    const Vec2 a = fan_.side.from - fan_.apex;
    const Vec2 b = fan_.side.to - fan_.apex;
    const Vec2 p = Vec2(cross(Vec2(at - fan_.apex), a), cross(Vec2(at - fan_.apex), b)) / cross(a, b);
    return (Vec6() << 1, p, p.x() * p, p.y() * p.y()).finished();
  }

  Fan fan_;
  double area_ = 0;
  Mat6 mix_ = Mat6::Identity();
};

}  // namespace

LiftingBed::LiftingBed(const Features& features, Sources& sources, Ports& ports, System& system)
    : plan_(sources.layout.plan()) {
  constexpr int order = 4;
  const SizeField sizes = bed_cell_sizes(sources.layout, features);
  for (const Face& face : sources.layout.faces())
    for (const Fan& fan : fans_of(plan_, face.region, sizes)) {
      const OrthonormalShapes shapes(fan, rule_on(fan, order));
      Springs& springs = cells_.emplace_back(Springs{.points = rule_on(fan, 2 * order)});
      springs.first_contact = system.add_contacts(static_cast<int>(springs.points.size()));
      springs.shapes.resize(std::ssize(springs.points), 6);
      for (int i = 0; i < springs.shapes.rows(); ++i) springs.shapes.row(i) = shapes(springs.points[i].at);
      std::vector<int> columns;
      for (int i = 0; i < 6; ++i) {
        const Ports::Port port = ports.add(Unknown::displacement);
        springs.unknowns.push_back(port.unknown);
        columns.push_back(port.column);
      }
      sources.cells.emplace_back(sources.layout, fan, order, columns,
                                 [shapes](const Vec2& at, std::span<double> values) {
                                   Eigen::Map<Vec6>(values.data()) = shapes(at) / shapes.area();
                                 });
    }
}

Vector LiftingBed::areas(const Springs& springs, const Contact& contact) {
  Vector areas(springs.points.size());
  for (int i = 0; i < areas.size(); ++i)
    areas[i] = contact[springs.first_contact + i] == 0 ? springs.points[i].weight : 0;
  return areas;
}

void LiftingBed::add_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  const auto [begin, end] = plan_.setting.team.share(static_cast<int>(cells_.size()));
  for (const Springs& cell : std::span(cells_).subspan(begin, end - begin))
    matrix.add(cell.unknowns,
               plan_.soil()->k * cell.shapes.transpose() * areas(cell, contact).asDiagonal() * cell.shapes);
}

void LiftingBed::update_contact(const Vector& x, Contact& contact) const {
  // Where the deflection is only rounding, either state is right: keep the one there is.
  double noise = 0;
  for (const Springs& cell : cells_) noise = std::max(noise, -1e-7 * x[cell.unknowns.front()]);
  std::vector<AreaPoint> in_contact;
  for (const Springs& cell : cells_) {
    const Vector deflections = cell.shapes * x(cell.unknowns);
    for (int i = 0; i < deflections.size(); ++i) {
      if (std::abs(deflections[i]) > noise) contact[cell.first_contact + i] = deflections[i] > 0 ? 1 : 0;
      if (contact[cell.first_contact + i] == 0 && plan_.setting.team.is_first()) in_contact.push_back(cell.points[i]);
    }
  }
  check_contact_area(plan_, in_contact);
}

Resultant LiftingBed::resultant(const Vector& x, const Contact& contact) const {
  Resultant sum = Resultant::Zero();
  for (const Springs& cell : cells_) {
    const Vector forces = -plan_.soil()->k * areas(cell, contact).cwiseProduct(cell.shapes * x(cell.unknowns));
    for (int i = 0; i < forces.size(); ++i) sum += resultant_of(Motion(forces[i], 0, 0), cell.points[i].at);
  }
  return sum;
}

void LiftingBed::add_held(std::vector<LinearForm>& held) const {
  for (int i = 0; i < 3; ++i) held.push_back(LinearForm::of(cells_.front().unknowns[i]));
}

}  // namespace socle::slab::be
