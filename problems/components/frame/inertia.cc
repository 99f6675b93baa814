// The frame's mass, and the forces of inertia along its members.
#include <socle/elements/beam/configuration.h>
#include <socle/problems/components/frame/frame.h>
#include <socle/problems/components/upward_mass.h>
#include <socle/problems/model/bodies.h>

#include <map>
#include <set>

namespace socle::frame {

void Frame::refuse_upward_nodal_masses(const model::Loading& masses) const {
  struct Sum {
    double net = 0, gross = 0;
    const model::Place* place = nullptr;
  };
  std::map<int, Sum> by_joint;
  for (const model::PointLoad& load : setting_.model.point_loads) {
    if (load.place.body.kind != model::BodyKind::member || bar_cell_under(setting_, layout_, load)) continue;
    Sum& sum = by_joint[setting_.connections.joint_at(load.place)];
    const double mass = -masses[load.load_case] * load.force.z();
    sum = {sum.net + mass, sum.gross + std::abs(mass), &load.place};
  }
  for (const auto& [joint, sum] : by_joint)
    if (sum.net < -1e-12 * sum.gross)
      refuse_upward_mass(setting_, model::body_title(setting_.model, sum.place->body), sum.place->at);
}

void Frame::add_mass(const model::Loading& masses, MatrixEntries& matrix) const {
  refuse_upward_nodal_masses(masses);
  const auto check = [this](const Cell& cell, double t, double mass) {
    if (mass < 0)
      refuse_upward_mass(setting_, model::body_title(setting_.model, {model::BodyKind::member, cell.member}),
                         setting_.model.members[cell.member].axis.point(cell.fraction(t)));
  };
  const beam::Load none;
  const Vector at_rest = Vector::Zero(system_.size());
  for (const int c : beams_) {
    const Cell& cell = layout_.cells[c];
    const beam::Density density = members_.density(cell, masses);
    if (!density) continue;
    matrix.add(cell.unknowns, state(c, none, 0, Theory::linear, at_rest).mass([&](double t) {
      Vec2 own = density(t);
      check(cell, t, own.minCoeff());
      return own;
    }));
  }
  for (const NodalLoad& load : nodal_loads(masses)) matrix.add(load.unknowns(), load.mass());
  for (const auto& [c, bar] : bars_) {
    if (!share_.contains(c)) continue;
    const Vec6 ends = bar.load(masses).ends;
    for (int i = 0; i < 6; ++i) {
      const int end = i / 3;
      check(layout_.cells[c], end, -ends[3 * end + 2]);
      matrix.add(bar.unknowns()[i], bar.unknowns()[i], -ends[3 * end + 2]);
    }
  }
}

LinearForm Frame::translation(int axis) const {
  std::set<int> moved;
  for (const Cell& cell : layout_.cells) moved.insert({cell.unknowns[axis], cell.unknowns[6 + axis]});
  LinearForm form;
  for (const int unknown : moved) form.add(unknown, 1);
  return form;
}

beam::Intensity Frame::inertia(int cell, const Solution& solution) const {
  beam::Density density = members_.density(layout_.cells[cell], solution.inertia);
  if (!density) return {};
  const beam::Load none;
  const beam::Element& own = element(cell);
  const beam::Dofs dofs = state(cell, none, 0, Theory::linear, solution.x).dofs();
  const beam::Dofs end_forces = beam::Configuration(own, beam::Dofs::Zero()).material_stiffness() * dofs;
  return [&own, density = std::move(density),
          shape = beam::Interior(own, Theory::linear, dofs, end_forces, {})](double t) {
    const beam::SectionState section = shape.at(t);
    const Vec3 tangent = own.line().axes(t).col(0);
    const Vec2 masses = density(t);
    return (Vec6() << masses[0] * section.displacement, masses[1] * section.rotation.dot(tangent) * tangent).finished();
  };
}

}  // namespace socle::frame
