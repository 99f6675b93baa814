#include <socle/problems/components/shell/fe/shell_mass.h>
#include <socle/problems/components/upward_mass.h>

#include <algorithm>
#include <utility>

namespace socle::shell {
namespace {

CellRule with_density(CellRule rule, double density) {
  for (plate::PiecePoint& point : rule.points) point.weight *= density;
  return rule;
}

}  // namespace

ShellMass::ShellMass(const Plan& plan, const Loads& loads, const Space& space, const model::Loading& factors)
    : plan_(plan), space_(space), masses_(plan, loads, factors) {
  const int degree = 2 * space.degree();
  if (masses_.uniform < 0)
    for (int cell = space.share().begin; cell < space.share().end; ++cell)
      if (const Vec2 at = space.mesh().centroid(cell); masses_.per_area(at) < 1e-9 * masses_.uniform)
        refuse_upward_mass(plan.setting, plan.title(), plan.global(at));
  for (const Masses::Patch& patch : masses_.patches)
    add_rules(
        patch.region != nullptr ? rules_over(space, *patch.region, degree, space.share()) : whole_cells(degree),
        [&patch](const CellRule& rule, int q) { return patch.density(rule.points[q].at); }, &Masses::per_area);
  for (const Masses::Strip& strip : masses_.strips)
    add_rules(
        rules_along(space, strip.path, degree),
        [&strip](const CellRule& rule, int q) { return strip.density(rule.parameters[q]); }, &Masses::per_length);
  for (const Masses::Point& point : masses_.points) {
    const Spot spot = space.spots_at(point.at).front();
    add_rules(
        {{spot.cell, {{point.at, 1, spot.piece}}}}, [&point](const CellRule&, int) { return point.mass; },
        &Masses::concentrated);
  }
}

void ShellMass::add_rules(std::vector<CellRule> rules, const std::function<double(const CellRule&, int)>& density,
                          double (Masses::*net)(const Vec2&) const) {
  for (CellRule& rule : rules) {
    if (!space_.share().contains(rule.cell)) continue;
    for (int q = 0; q < std::ssize(rule.points); ++q) {
      const double own = density(rule, q);
      const Vec2& at = rule.points[q].at;
      // A rule on a curved or clipped cell may have points just outside.
      if (own < 0 && (masses_.*net)(at) < 1e-9 * own && plan_.region.contains(at, plan_.reach))
        refuse_upward_mass(plan_.setting, plan_.title(), plan_.global(at));
      rule.points[q].weight *= own;
    }
    rules_.push_back(std::move(rule));
  }
}

std::vector<CellRule> ShellMass::whole_cells(int exact_degree) const {
  std::vector<CellRule> rules;
  for (int cell = space_.share().begin; cell < space_.share().end; ++cell)
    rules.push_back({cell, space_.quadrature(cell, exact_degree)});
  return rules;
}

void ShellMass::for_each_rule(int exact_degree, const std::function<void(const CellRule&)>& visit) const {
  std::ranges::for_each(rules_, visit);
  for (int cell = space_.share().begin; cell < space_.share().end && masses_.uniform != 0; ++cell)
    visit(with_density({cell, space_.quadrature(cell, exact_degree)}, masses_.uniform));
}

void ShellMass::add_across(MatrixEntries& matrix) const {
  for (int index = space_.share().begin; index < space_.share().end && masses_.uniform != 0; ++index) {
    const Cell cell = space_.cell(index);
    cell.add(masses_.uniform * cell.mass(), Cell::RigidModes::included, matrix);
  }
  for (const CellRule& rule : rules_) {
    const Cell cell = space_.cell(rule.cell);
    cell.add(cell.mass(rule.points), Cell::RigidModes::included, matrix);
  }
}

void ShellMass::add_in_plane(const MembraneSpace& membrane, MatrixEntries& matrix) const {
  for (const CellRule& rule : rules_) membrane.add_mass(rule, matrix);
  if (masses_.uniform == 0) return;
  for (CellRule& rule : membrane.rules_on(space_.share(), 2 * membrane.degree()))
    membrane.add_mass(with_density(std::move(rule), masses_.uniform), matrix);
}

void ShellMass::add_in_plane(const std::array<LinearForm, 3>& rigid, MatrixEntries& matrix) const {
  Mat3 sum = Mat3::Zero();
  for_each_rule(2, [&sum](const CellRule& rule) {
    for (const plate::PiecePoint& point : rule.points) {
      const Eigen::Matrix<double, 2, 3> motion{{1, 0, -point.at.y()}, {0, 1, point.at.x()}};
      sum += point.weight * motion.transpose() * motion;
    }
  });
  matrix.add(std::array{rigid[0].terms[0].unknown, rigid[1].terms[0].unknown, rigid[2].terms[0].unknown}, sum);
}

std::vector<Wrench> ShellMass::forces_above(const MembraneSpace& membrane, const Vector& x,
                                            const std::vector<double>& levels) const {
  // In the axes of the plan, about its origin.
  const auto sum_over = [&](const CellRule& rule, double level) {
    const CellField across = space_.cell(rule.cell).field(x);
    const membrane::LagrangeField along = membrane.element(rule.cell).field(x(membrane.unknowns(rule.cell)));
    Wrench sum;
    for (const auto& [at, mass, piece] : rule.points) {
      const Vec2 in_plane = along.at(at).col(0);
      if (at.y() > level)
        sum += {{at.x(), at.y(), 0}, mass * Vec3(in_plane.x(), in_plane.y(), across.at(at, 0, piece)[0])};
    }
    return sum;
  };
  const Box box = plan_.region.bounds();
  const int degree = space_.degree() + 1;
  std::vector<Wrench> sums(levels.size());
  const auto add = [&](const CellRule& rule, bool is_uniform) {
    const std::array<Vec2, 3> corners = space_.mesh().corners(rule.cell);
    const auto [low, high] = std::minmax({corners[0].y(), corners[1].y(), corners[2].y()});
    const Wrench whole = sum_over(rule, -model::rigid);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (levels[i] < low + 4 * plan_.reach) sums[i] += whole;
      if (levels[i] < low + 4 * plan_.reach || levels[i] > high - 4 * plan_.reach) continue;
      if (!is_uniform) sums[i] += sum_over(rule, levels[i]);
      if (!is_uniform) continue;
      const Region above(
          Shape::rectangle({0, levels[i] + box.diagonal()}, Vec2::Constant(2 * box.diagonal()), Vec2::UnitX()));
      for (CellRule& part : rules_over(space_, above, degree, {rule.cell, rule.cell + 1}))
        sums[i] += sum_over(with_density(std::move(part), masses_.uniform), -model::rigid);
    }
  };
  for (const CellRule& rule : rules_) add(rule, false);
  for (CellRule& rule : whole_cells(degree)) add(with_density(std::move(rule), masses_.uniform), true);
  for (Wrench& sum : sums) sum = {plan_.frame.origin, plan_.frame.axes * sum.force, plan_.frame.axes * sum.moment};
  return sums;
}

}  // namespace socle::shell
