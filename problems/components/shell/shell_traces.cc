// The part of Shell that offers its motion to connections.
#include <socle/problems/components/shell/contact_patch.h>
#include <socle/problems/components/shell/fe/meshing.h>
#include <socle/problems/components/shell/shell.h>
#include <socle/problems/model/in_plane.h>

#include <Eigen/LU>

namespace socle::shell {

std::array<LinearForm, 3> Shell::in_plane_at(const Vec2& at) const { return diaphragm_->motion_at(plan_.local(at)); }

LinearForm Shell::deflection_at(const Vec2& at) { return motion_at(plan_.place(geometry().frame.global(at)))[0]; }

LinearForm Shell::plane_displacement_at(const Vec2& at, int axis) const {
  return in_plane().form_at(plan_.place(geometry().frame.global(at)), {}, 0, PlaneState::Unit(axis));
}

std::vector<LinearForm> Shell::plane_coupling_matrix(const std::vector<PressureCell>& cells, int count) const {
  std::vector<LinearForm> forms(2 * std::size_t(count));
  for (const PressureCell& cell : cells) {
    ContactPatch patch(plan_, cell);
    const int shapes = static_cast<int>(cell.shapes.size());
    std::vector<LinearForm> own =
        in_plane().work_over(patch.region(), cell.degree, shapes,
                             [&patch](const Vec2& at, double weight) { return patch.take(at, weight); });
    // What no element takes acts on the rigid motion at the nearest point. On a rigid plane that is all of it.
    const std::optional<ContactPatch::Rest> rest = patch.rest();
    for (int i = 0; i < 2 * shapes; ++i) {
      if (rest) {
        const Vec3 moments = rest->moments.col(i % shapes);
        const Vec3 forces = i < shapes ? Vec3(moments[0], 0, -moments[2]) : Vec3(0, moments[0], moments[1]);
        own[i].add(in_plane().form_at(rest->at, {}, 0, (PlaneState() << forces, 0, 0, 0).finished()));
      }
      forms[cell.shapes[i % shapes] + i / shapes * count].add(own[i]).compress();
    }
  }
  return forms;
}

std::vector<std::pair<Vec2, LinearForm>> Shell::held_slopes_at(const Vec2& at) {
  const Vec2 point = plan_.place(geometry().frame.global(at));
  std::vector<std::pair<Vec2, LinearForm>> held;
  for (const int index : plan_.lines_through(point)) {
    const Line& line = plan_.lines()[index];
    const Vec2 tangent = line.path.tangent(line.path.nearest(point));
    for (const Restraint& restraint : line.restraints) {
      const Vec2 direction =
          restraint.dof == Restraint::deflection ? tangent : Vec2(restraint.weights(tangent).tail<2>());
      const bool is_new = held.empty() || (held.size() == 1 && std::abs(cross(held[0].first, direction)) > least_kink);
      if (!restraint.is_rigid() || !is_new) continue;
      const std::array<LinearForm, 3> motion = motion_at(point);
      held.emplace_back(direction, LinearForm().add(motion[1], direction.x()).add(motion[2], direction.y()));
    }
  }
  return held;
}

std::array<LinearForm, 6> Shell::footprint_motion(const Region& region, const Vec2& at) {
  const Vec2 arm = at - region.centroid();
  auto [u, v, turn] = diaphragm_ ? in_plane_at(at) : membrane_->mean_over(plan_.local(region));
  if (membrane_) {
    u.add(turn, -arm.y()).compress();
    v.add(turn, arm.x()).compress();
  }
  auto [w, slope_x, slope_y] = mean_over(region);
  w.add(slope_x, arm.x()).add(slope_y, arm.y()).compress();
  return {u, v, w, slope_y, LinearForm().add(slope_x, -1), turn};
}

/// It is the rigid motion that has the same means along the path, and the same linear terms across it.
std::array<LinearForm, 6> Shell::footprint_motion(const Edge& path, const Vec2& at) {
  std::vector<LinearForm> moments;
  Eigen::Matrix<double, 6, 6> of_rigid;
  const PlaneFrame unturned;
  for (const LineMotion motion : line_motions) {
    const int terms = motion == LineMotion::across || motion == LineMotion::normal ? 2 : 1;
    for (int order = 0; LinearForm & moment : moments_along(path, motion, terms)) {
      const Wrench load = LineAction::of(unturned, path, motion, order++).total().about(unturned.global(at));
      of_rigid.row(std::ssize(moments)) << load.force.transpose(), load.moment.transpose();
      moments.push_back(std::move(moment));
    }
  }
  const Eigen::Matrix<double, 6, 6> weights = of_rigid.partialPivLu().inverse();
  std::array<LinearForm, 6> motion;
  for (int dof = 0; dof < 6; ++dof) {
    for (int i = 0; i < 6; ++i) motion[dof].add(moments[i], weights(dof, i));
    motion[dof].compress();
  }
  return motion;
}

std::vector<double> Shell::stations_along(const Edge& path, LineMotion motion) const {
  return is_in_plane(motion) && membrane_ ? membrane_->stations_along(plan_.local(path), true)
                                          : bending_stations(plan_.local(path));
}

// Each cell of the membrane has degree - 1 unknowns of its own along a side, as w and the twist have.
int Shell::line_terms() const { return degree_of(plan_) == 3 ? 2 : 3; }

std::vector<LinearForm> Shell::moments_along(const Edge& part, LineMotion motion, int terms) {
  if (!is_in_plane(motion)) return bending_moments(plan_.local(part), motion == LineMotion::twist, terms);
  const auto direction = [&](double t) {
    return motion == LineMotion::along ? part.tangent(t) : left_of(part.tangent(t));
  };
  return in_plane().moments_along(plan_.local(part), direction, terms);
}

ShellComponent::PlaneMotions Shell::plane_motions() const {
  const Vec2 centroid = plan_.region.centroid();
  const double radius = plan_.region.radius_of_gyration();
  std::array<LinearForm, 3> motions = in_plane().rigid_motions();
  motions[2] = mix(motions, 0, Vec3(centroid.y(), -centroid.x(), 1) / radius).compress();
  PlaneMotions plane;
  for (int k = 0; k < 3; ++k) {
    plane.amounts[k].add(in_plane().mean_motion()[k], k < 2 ? 1 : radius);
    plane.rigid.motions.push_back({std::move(motions[k]), plan_.title(), plan_.global(centroid),
                                   nearest_global_dof(plan_, model::plane_dofs[k])});
  }
  return plane;
}

}  // namespace socle::shell
