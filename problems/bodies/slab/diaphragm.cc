#include <fmt/format.h>
#include <socle/problems/bodies/slab/diaphragm.h>
#include <socle/problems/model/errors.h>

#include <algorithm>

namespace socle::slab {

Diaphragm::Diaphragm(const Plan& plan, System& system)
    : plan_(plan),
      system_(system),
      first_(system.add_unknowns({Unknown::displacement, Unknown::displacement, Unknown::rotation})) {
  for (const int index : plan.supports()) {
    const model::Support& support = plan.setting.model.supports[index];
    for (const int dof : {0, 1, 5})
      if (support.move[dof] != 0)
        throw InputError(support.line,
                         fmt::format("move: {} is held in its own plane, so a support cannot move it in {}",
                                     plan.title(), model::dof_names[dof]));
  }
  const auto holds = [](const model::SlabEdge& edge) { return !edge.symmetry && (edge.k > 0 || edge.k_phi > 0); };
  if (std::ranges::any_of(plan.slab.edges, holds) || !plan.supports().empty() || plan.slab.soil ||
      !plan.connections.piles.empty())
    for (int i = 0; i < 3; ++i) links_.push_back(system.link(LinearForm::of(first_ + i)));
}

std::array<LinearForm, 3> Diaphragm::motion_at(const Vec2& at) const {
  return {LinearForm::of(first_).add(first_ + 2, -at.y()), LinearForm::of(first_ + 1).add(first_ + 2, at.x()),
          LinearForm::of(first_ + 2)};
}

Wrench Diaphragm::wrench(const Vec3& load) const {
  return {plan_.global(Vec2::Zero()), Vec3(load[0], load[1], 0), Vec3(0, 0, load[2])};
}

Wrench Diaphragm::hold(const Vector& x) const {
  Vec3 force = Vec3::Zero();
  for (int i = 0; i < std::ssize(links_); ++i) force[i] = system_.force(links_[i], x);
  return wrench(force);
}

void Diaphragm::add_rigid_motions(RigidMotions& motions) const {
  const Vec3 middle = plan_.global(plan_.region.centroid());
  motions.motions.push_back({LinearForm::of(first_), plan_.title(), middle, 0});
  motions.motions.push_back({LinearForm::of(first_ + 1), plan_.title(), middle, 1});
  motions.motions.push_back(
      {LinearForm::of(first_ + 2, 2 / plan_.region.bounds().diagonal()), plan_.title(), middle, 5});
}

}  // namespace socle::slab
