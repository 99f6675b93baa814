#include <socle/elements/common/gauss.h>
#include <socle/problems/components/shell/fe/line_supports.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace socle::shell {
namespace {

/// A side of a cell that lies on a rigid line.
struct HeldSide {
  int line, cell, side;
};

/// By line, so that edges take the force before walls that lie on them.
std::vector<HeldSide> held_sides(const Plan& plan, const TriangleMesh& mesh) {
  std::vector<HeldSide> sides;
  std::set<TriangleMesh::Ends> seen;
  for (int cell = 0; cell < mesh.size(); ++cell)
    for (int s = 0; s < 3; ++s) {
      const auto curve = mesh.on_curves.find(mesh.ends(cell, s));
      if (curve == mesh.on_curves.end() || !seen.insert(curve->first).second) continue;
      for (const int line : curve->second.tags)
        if (plan.lines()[line].is_rigid()) sides.push_back({line, cell, s});
    }
  std::ranges::stable_sort(sides, {}, &HeldSide::line);
  return sides;
}

}  // namespace

LineSupports::LineSupports(const Plan& plan, const std::vector<Landmark>& landmarks, const Space& space, System& system)
    : plan_(plan), space_(space), system_(system) {
  std::set<std::pair<int, int>> held_vertices;
  for (const auto& [line, index, side] : held_sides(plan, space.mesh())) {
    const Cell cell = space.cell(index);
    for (const int corner : {side, (side + 1) % 3}) {
      if (!held_vertices.emplace(line, space.mesh().cells[index][corner]).second) continue;
      for (const Restraint& restraint : plan.lines()[line].restraints)
        if (restraint.is_rigid()) hold_corner(line, restraint, cell, corner, system);
    }
    for (const Restraint& restraint : plan.lines()[line].restraints)
      if (restraint.is_rigid()) hold_side(line, restraint, cell, side, system);
  }
  for (int line = 0; line < std::ssize(plan.lines()); ++line)
    for (const Restraint& restraint : plan.lines()[line].restraints)
      if (!restraint.is_rigid())
        for (CellRule& rule : rules_along(space, plan.lines()[line].path, 2 * space.degree()))
          springs_.push_back({line, restraint, std::move(rule)});
  find_ends(landmarks);
}

void LineSupports::find_ends(const std::vector<Landmark>& landmarks) {
  const TriangleMesh& mesh = space_.mesh();
  for (const Landmark& landmark : landmarks) {
    if (const std::optional<SharedPoint> shared = shared_point(plan_, landmark); !shared || shared->radius > 0)
      continue;
    for (const auto& [cell, side] : space_.spots_at(landmark.at)) {
      const auto curve = mesh.on_curves.find(mesh.ends(cell, side));
      if (curve == mesh.on_curves.end()) continue;
      const auto line =
          std::ranges::find_if(curve->second.tags, [this](int tag) { return plan_.lines()[tag].is_rigid(); });
      if (line == curve->second.tags.end()) continue;
      const Edge path = mesh.side(cell, side);
      ends_.push_back({*line, cell, side, path.nearest(landmark.at) < 0.5 ? side : (side + 1) % 3});
    }
  }
}

/// The work on the corner's three shape functions v of the forces along the side, as this cell feels them:
/// the integral of m_nn dv/dn - (q_n + dm_nt/ds) v.
Motion LineSupports::share_of(const End& end, const Vector& x, const plate::Jet& free) const {
  const Cell cell = space_.cell(end.cell);
  const CellField field = cell.field(x);
  const Edge& side = cell.side(end.side);
  const double rigidity = space_.rigidity(end.cell);
  const double poisson = plan_.plate.material.nu;
  const bool holds_slope = std::ranges::any_of(plan_.lines()[end.line].restraints, [](const Restraint& restraint) {
    return restraint.is_rigid() && restraint.dof != Restraint::deflection;
  });
  Vector work = Vector::Zero(cell.basis().size());
  for (const auto& [t, weight] : gauss(space_.degree())) {
    const plate::Jet jet = field.at(side.point(t), 3, end.side) - free;
    const Vec2 along = side.tangent(t);
    const Vec2 out = -left_of(along);
    const auto second = [&](int first, const Vec2& a, const Vec2& b) {
      return jet.segment<3>(first).dot(Vec3(a.x() * b.x(), a.x() * b.y() + a.y() * b.x(), a.y() * b.y()));
    };
    const auto third_out = [&](const Vec2& a) {
      return out.x() * second(plate::d_xxx, a, a) + out.y() * second(plate::d_xxy, a, a);
    };
    const double w_nn = second(plate::d_xx, out, out);
    const double w_tt = second(plate::d_xx, along, along);
    const double shear =
        third_out(out) + (2 - poisson) * third_out(along) + (1 - poisson) * side.curvature() * (w_tt - w_nn);
    const double moment = holds_slope ? w_nn + poisson * w_tt : 0;
    const Motion force(plan_.lines()[end.line].holds_deflection() ? -shear : 0, moment * out.x(), moment * out.y());
    work += weight * side.length() * rigidity * cell.basis().shapes(side.point(t), 1, end.side) * force;
  }
  Motion share = Motion::Zero();
  for (int dof = 3 * end.corner; dof < 3 * end.corner + 3; ++dof)
    share += work.dot(cell.from_dofs(Vector::Unit(work.size(), dof))) * force_of(cell.dofs()[dof]);
  return share;
}

void LineSupports::hold(int line, const Restraint& restraint, const LinearForm& form, const Vec2& at,
                        const Motion& weights, System& system) {
  if (form.terms.size() == 1) {
    // A repeated settlement is constrained again, for the System to check that the two agree.
    const auto [fixed, is_new] = is_settled_.emplace(form.terms.front().unknown, restraint.settlement.has_value());
    if (!is_new && !fixed->second && !restraint.settlement) return;
  }
  holds_.push_back({system.constrain(form, model::rigid, restraint.settlement), line, at, weights});
}

void LineSupports::hold_corner(int line, const Restraint& restraint, const Cell& cell, int corner, System& system) {
  const Vec2& at = cell.dofs()[3 * corner].point;
  const Edge& path = plan_.lines()[line].path;
  const Vec2 tangent = path.tangent(path.nearest(at));
  const bool is_deflection = restraint.dof == Restraint::deflection;
  if (is_deflection) hold(line, restraint, LinearForm::of(cell.unknowns()[3 * corner]), at, motion_of(2), system);

  const Restraint slope = is_deflection ? Restraint{Restraint::across, model::rigid} : restraint;
  const Vec2 direction = is_deflection ? tangent : Vec2(restraint.weights(tangent).tail<2>());
  LinearForm form;
  Motion weights = Motion::Zero();
  for (const int dof : {3 * corner + 1, 3 * corner + 2}) {
    const double share = direction.dot(cell.dofs()[dof].direction);
    if (std::abs(share) < least_kink) continue;
    form.add(cell.unknowns()[dof], share);
    weights.tail<2>() += share * cell.dofs()[dof].direction;
  }
  // Where a second line runs along the frame, the two hold the whole gradient: one unknown each.
  const auto fixes_frame = [&](int index) {
    const Line& other = plan_.lines()[index];
    const Vec2 along = other.path.tangent(other.path.nearest(at));
    return other.holds_deflection() && std::abs(cross(along, cell.dofs()[3 * corner + 1].direction)) < least_kink;
  };
  if (form.terms.size() == 2 && !slope.settlement && std::ranges::any_of(plan_.lines_through(at), fixes_frame)) {
    form = LinearForm::of(cell.unknowns()[3 * corner + 2]);
    weights.tail<2>() = cell.dofs()[3 * corner + 2].direction;
  }
  hold(line, slope, form, at, weights, system);
}

void LineSupports::hold_side(int line, const Restraint& restraint, const Cell& cell, int side, System& system) {
  const int count = plate::hct_dofs_per_edge(space_.degree());
  const bool is_level = plan_.lines()[line].holds_deflection();
  for (int i = 9 + side * count; i < 9 + (side + 1) * count; ++i) {
    const auto& [kind, at, normal] = cell.dofs()[i];
    if ((kind == plate::HctDof::Kind::value) != (restraint.dof == Restraint::deflection)) continue;
    const Motion weights = restraint.weights(-left_of(normal));
    const double share = weights.tail<2>().dot(normal);
    if (kind == plate::HctDof::Kind::value) {
      hold(line, restraint, LinearForm::of(cell.unknowns()[i]), at, weights, system);
    } else if (!is_level && std::abs(cross(Vec2(weights.tail<2>()), normal)) >= least_kink) {
      hold(line, restraint, cell.form(cell.basis().shapes(at, 1, side) * weights, Cell::RigidModes::excluded), at,
           weights, system);
    } else if (std::abs(share) >= least_kink) {
      hold(line, restraint, LinearForm::of(cell.unknowns()[i], share), at, share * Motion(0, normal.x(), normal.y()),
           system);
    }
  }
}

Motion LineSupports::weights_at(const Spring& spring, int point) const {
  return spring.restraint.weights(plan_.lines()[spring.line].path.tangent(spring.rule.parameters[point]));
}

void LineSupports::add_stiffness(MatrixEntries& matrix) const {
  for (const Spring& spring : springs_) {
    if (!space_.share().contains(spring.rule.cell)) continue;
    const Cell cell = space_.cell(spring.rule.cell);
    Matrix block = Matrix::Zero(cell.basis().size(), cell.basis().size());
    for (int q = 0; const auto& [at, weight, piece] : spring.rule.points) {
      const Vector stretch = cell.basis().shapes(at, 1, piece) * weights_at(spring, q++);
      block += weight * spring.restraint.stiffness * stretch * stretch.transpose();
    }
    cell.add(block, Cell::RigidModes::included, matrix);
  }
}

void LineSupports::add_held(std::vector<LinearForm>& held) const {
  for (const Spring& spring : springs_) {
    const Cell cell = space_.cell(spring.rule.cell);
    for (const int q : {0, static_cast<int>(spring.rule.points.size()) - 1}) {
      const plate::PiecePoint& point = spring.rule.points[q];
      held.push_back(cell.form(cell.basis().shapes(point.at, 1, point.piece) * weights_at(spring, q)));
    }
  }
}

void LineSupports::add_reactions(const Vector& x, const plate::Jet& free, LineReactions& reactions) const {
  for (const auto& [constraint, line, at, weights] : holds_)
    reactions.add_rigid(line, at, system_.force(constraint, x) * weights);
  for (const End& end : ends_) {
    // Take the line's own part of the vertex's force back from the holder of that point.
    const Vec2 at = space_.mesh().corners(end.cell)[end.corner];
    const Motion share = share_of(end, x, free);
    reactions.add_rigid(end.line, at, -share);
    reactions.add_spring(end.line, at, share);
  }
  for (const Spring& spring : springs_) {
    const CellField field = space_.cell(spring.rule.cell).field(x);
    for (int q = 0; const auto& [at, weight, piece] : spring.rule.points) {
      const Motion weights = weights_at(spring, q++);
      const double stretch = weights.dot(field.at(at, 1, piece).head<3>());
      reactions.add_spring(spring.line, at, -weight * spring.restraint.stiffness * stretch * weights);
    }
  }
}

}  // namespace socle::shell
