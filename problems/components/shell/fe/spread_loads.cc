#include <socle/problems/components/shell/fe/integration.h>
#include <socle/problems/components/shell/fe/spread_loads.h>

namespace socle::shell {
namespace {

void add_over_rules(const Plan& plan, const Space& space, const std::vector<CellRule>& rules,
                    const model::Expression& intensity, double factor, SpreadLoad& load) {
  const auto integrand = [&](const CellRule& rule, int q, Matrix& weights) {
    const plate::PiecePoint& point = rule.points[q];
    weights(0, 0) = factor * intensity(plan.global(point.at));
    load.resultant += resultant_of(Motion(point.weight * weights(0, 0), 0, 0), point.at);
  };
  load.work.add(integrate(space, rules, 0, 1, integrand).front());
}

void add_everywhere(const Plan& plan, const Space& space, const Loads::Patch& patch, SpreadLoad& load) {
  const auto intensity = [&](const Vec2& at) { return patch.expression(plan.global(at)); };
  for (int index = space.even_share().begin; index < space.even_share().end; ++index) {
    const Cell cell = space.cell(index);
    const Vector work = patch.factor * (patch.expression.is_constant() ? Vector(intensity(Vec2::Zero()) * cell.load())
                                                                       : cell.load(intensity));
    load.work.add(cell.form(work));
    for (int i = 0; const plate::HctDof& dof : cell.basis().dofs())
      load.resultant += resultant_of(work[i++] * force_of(dof), dof.point);
  }
}

}  // namespace

std::vector<SpreadLoad> spread_loads(const Plan& plan, const Space& space, const Loads& loads) {
  std::vector<SpreadLoad> cases(plan.setting.model.cases.size());
  const auto degree_for = [&](const model::Expression& intensity) {
    return space.degree() * (intensity.is_constant() ? 1 : 2);
  };
  plan.setting.communicator.run_collectively([&] {
    for (const Loads::Patch& patch : loads.patches)
      if (patch.region)
        add_over_rules(plan, space, rules_over(space, *patch.region, degree_for(patch.expression), space.even_share()),
                       patch.expression, patch.factor, cases[patch.load_case]);
      else
        add_everywhere(plan, space, patch, cases[patch.load_case]);
    for (const auto& [load_case, path, intensity] : loads.strips) {
      std::vector<CellRule> rules = rules_along(space, path, degree_for(intensity));
      std::erase_if(rules, [&](const CellRule& rule) { return !space.even_share().contains(rule.cell); });
      add_over_rules(plan, space, rules, intensity, 1, cases[load_case]);
    }
  });
  for (SpreadLoad& load : cases) {
    load.work.compress();
    plan.setting.communicator.sum(std::span(load.resultant.data(), 3));
  }
  return cases;
}

void add_gradient_load(const Plan& plan, const Space& space, double curvature, Vector& forces) {
  for (int index = space.share().begin; index < space.share().end; ++index) {
    const Cell cell = space.cell(index);
    Vector work = Vector::Zero(cell.basis().size());
    for (const auto& [at, weight, piece] : cell.quadrature(space.degree() - 2)) {
      const Matrix shapes = cell.basis().shapes(at, 2, piece);
      work += weight * (shapes.col(plate::d_xx) + shapes.col(plate::d_yy));
    }
    cell.form(work, Cell::RigidModes::excluded)
        .add_to(forces, -space.rigidity(index) * (1 + plan.plate.material.nu) * curvature);
  }
}

SpreadLoad unit_pressure_load(const Plan& plan, const Space& space) {
  SpreadLoad load;
  add_everywhere(plan, space, {0, {}, model::Expression(1.0), 1}, load);
  load.work.compress().terms.shrink_to_fit();
  plan.setting.communicator.sum(std::span(load.resultant.data(), 3));
  return load;
}

}  // namespace socle::shell
