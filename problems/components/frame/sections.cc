// The frame's results along its members: probes, influence functionals and pictures.
#include <socle/elements/beam/rotation.h>
#include <socle/problems/components/frame/frame.h>

#include <fmt/format.h>
#include <socle/problems/model/errors.h>
#include <algorithm>
#include <cmath>
#include <map>

namespace socle::frame {
namespace {

constexpr std::array<std::string_view, 12> quantity_names{"ux", "uy", "uz", "rx", "ry", "rz",
                                                          "N",  "Vy", "Vz", "T",  "My", "Mz"};
using Quantities = Eigen::Matrix<double, 12, 1>;

Quantities quantities_of(const beam::SectionState& state) {
  return (Quantities() << state.displacement, state.rotation, state.forces).finished();
}

/// Of a tube with the section's outer size, or failing that its area.
double drawn_radius(const beam::SectionProfile& sections, double fraction) {
  const beam::Section section = sections.section_at(fraction);
  if (section.d > 0) return section.d / 2;
  return std::sqrt(section.b * section.h > 0 ? section.b * section.h : section.given.A) / 2;
}

}  // namespace

beam::Intensity Frame::intensity(int cell, const Solution& solution) const {
  const Cell& where = layout_.cells[cell];
  beam::Intensity sum = members_.intensity(where, solution.loading);
  const auto add = [&sum](beam::Intensity more) {
    if (more && sum)
      sum = [rest = std::move(sum), more = std::move(more)](double t) -> Vec6 { return rest(t) + more(t); };
    else if (more)
      sum = std::move(more);
  };
  for (const auto& [index, first] : where.rib_forces) {
    const model::Shell& shell = setting_.connections.shells[index];
    add(members_.rib_intensity(where, shell, solution.x.segment(first, rib_force_count(shell))));
  }
  if (!solution.inertia.empty()) add(inertia(cell, solution));
  return sum;
}

Frame::Interior Frame::interior(int cell, const Solution& solution) const {
  if (layout_.cells[cell].is_bar) return {bars_.at(cell).interior(solution)};
  const beam::Intensity acting = intensity(cell, solution);
  const beam::Load load = load_on(cell, acting, solution.loading);
  const CellState at = state(cell, load, 1, solution.theory, solution.x, solution.imperfection);
  return {[along = beam::Interior(element(cell), at.theory(), at.dofs(), at.end_forces(), acting,
                                  members_.free_strain(layout_.cells[cell], solution.loading))](double t) {
    return along.at(t);
  }};
}

std::array<Frame::Side, 2> Frame::sides(const model::Place& place) const {
  const std::vector<int>& at_stop = layout_.cell_at_stop[place.body.index];
  const double gap = setting_.model.reach() / setting_.model.members[place.body.index].axis.length();
  std::array<Side, 2> found{};
  for (const int side : {0, 1}) {
    const double beside = place.fraction + (side == 0 ? -gap : gap);
    const auto cell =
        std::partition_point(layout_.cells.begin() + at_stop.front(), layout_.cells.begin() + at_stop.back() - 1,
                             [&](const Cell& candidate) { return candidate.span[1] < beside; });
    const double t = (place.fraction - cell->span[0]) / (cell->span[1] - cell->span[0]);
    found[side] = {static_cast<int>(cell - layout_.cells.begin()), t < 1e-12 ? 0 : t > 1 - 1e-12 ? 1 : t};
  }
  return found;
}

Frame::Side Frame::face_of(const Side& side) const {
  const Cell& cell = layout_.cells[side.cell];
  if (!cell.in_joint) return side;
  const auto is_own = [&](int c) {
    return c >= 0 && c < std::ssize(layout_.cells) && layout_.cells[c].member == cell.member;
  };
  Side face = side;
  double least = model::rigid;
  for (const int step : {-1, 1}) {
    int c = side.cell;
    while (is_own(c) && layout_.cells[c].in_joint) c += step;
    if (!is_own(c)) continue;
    // On the column's axis, each side looks toward its own face.
    const double from = cell.fraction(std::clamp(side.t, 1e-3, 1 - 1e-3));
    if (const double distance = std::abs(layout_.cells[c].span[step < 0 ? 1 : 0] - from); distance < least) {
      least = distance;
      face = {c, step < 0 ? 1.0 : 0.0};
    }
  }
  return face;
}

beam::SectionState Frame::section_at(const Interior& along, const Side& side, const Solution& solution) const {
  const Cell& cell = layout_.cells[side.cell];
  beam::SectionState state = along.at(side.t);
  if (cell.is_bar) return state;
  const Vec3 arm = arm_of(setting_.model.members[cell.member], cell.fraction(side.t));
  const Theory theory = cell.is_linear ? Theory::linear : solution.theory;
  const auto move_to_axis = [&](beam::SectionState& of) {
    of.displacement -= theory == Theory::nonlinear ? beam::rotation_change(of.rotation, arm) : cross(of.rotation, arm);
  };
  move_to_axis(state);
  if (solution.imperfection.size() == 0) return state;
  const beam::Load none;
  const beam::Dofs dofs = this->state(side.cell, none, 0, theory, solution.imperfection).dofs();
  beam::SectionState initial = beam::Interior(element(side.cell), theory, dofs, beam::Dofs::Zero(), {}).at(side.t);
  move_to_axis(initial);
  state.displacement -= initial.displacement;
  state.rotation -= initial.rotation;
  return state;
}

Frame::Extremes Frame::at_joints(const Solution& solution) const {
  Extremes frame;
  for (int joint = 0; joint < std::ssize(setting_.connections.joints); ++joint) {
    frame.displacement = std::max(frame.displacement, solution.x.segment<3>(Layout::joint_unknown(joint)).norm());
    frame.rotation = std::max(frame.rotation, solution.x.segment<3>(Layout::joint_unknown(joint) + 3).norm());
  }
  return frame;
}

Frame::Extremes Frame::in_frame(const Solution& solution) const {
  std::array<double, 2> largest{};  // force and moment
  for (const Constraint& constraint : system_.constraints()) {
    double& of_kind = largest[system_.kind(constraint.form.terms.front().unknown) == Unknown::rotation ? 1 : 0];
    of_kind = std::max(of_kind, std::abs(solution.x[constraint.multiplier]));
  }
  // A frame that stands on slabs may have no supports.
  const beam::Load none;
  for (const std::vector<int>& at_stop : layout_.cell_at_stop)
    if (!setting_.connections.shells.empty() && share_.contains(at_stop.front()) &&
        !layout_.cells[at_stop.front()].is_bar) {
      const beam::Dofs forces =
          state(at_stop.front(), none, 0, solution.theory, solution.x, solution.imperfection).end_forces();
      for (int kind = 0; kind < 2; ++kind) largest[kind] = std::max(largest[kind], forces.segment<3>(3 * kind).norm());
    }
  setting_.communicator.max(largest);
  Extremes frame = at_joints(solution);
  frame.force = std::max(largest[0], 1e6 * model::negligible_thermal_force(setting_.model));
  frame.moment = largest[1];
  return frame;
}

Frame::Extremes Frame::along_member(int member, const Solution& solution, const Extremes& frame) const {
  std::array<double, 4> largest{};
  const std::vector<int>& at_stop = layout_.cell_at_stop[member];
  for (int c = std::max(share_.begin, at_stop.front()); c < std::min(share_.end, at_stop.back()); ++c) {
    const Interior along = interior(c, solution);
    for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const Quantities values = quantities_of(along.at(t));
      for (int kind = 0; kind < 4; ++kind)
        largest[kind] = std::max(largest[kind], values.segment<3>(3 * kind).cwiseAbs().maxCoeff());
    }
  }
  setting_.communicator.max(largest);
  // A kind that vanishes on this member is rounding noise, and is measured against its neighbours instead.
  const double length = setting_.model.members[member].axis.length();
  // On soil, a small error in the settlement of a footing tilts all above it.
  const double share = setting_.model.soils.empty() ? 0.1 : 1;
  const double motion = std::max({share * largest[0], 1e-4 * length * largest[1], 1e-6 * frame.displacement,
                                  1e-6 * length * frame.rotation, 1e-12 * setting_.model.size});
  const double force =
      std::max({1e-4 * largest[2], 1e-4 * largest[3] / length, 1e-6 * frame.force, 1e-6 * frame.moment / length});
  return {std::max(largest[0], motion), std::max(largest[1], motion / length), std::max(largest[2], force),
          std::max(largest[3], force * length)};
}

void Frame::read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const {
  const std::vector<model::Probe>& all = setting_.model.probes;
  Matrix found = Matrix::Zero(12, 2 * std::ssize(all));
  for (int p = 0; p < std::ssize(all); ++p)
    for (int i = 0; i < 2 && all[p].place.body.kind == model::BodyKind::member; ++i) {
      const Side side = sides(all[p].place)[i];
      const Side face = face_of(side);
      if (share_.contains(side.cell))
        found.col(2 * p + i) = quantities_of(section_at(interior(side.cell, solution), side, solution));
      if (face.cell == side.cell) continue;
      found.col(2 * p + i).tail<6>() =
          share_.contains(face.cell) ? interior(face.cell, solution).at(face.t).forces : Vec6::Zero();
    }
  setting_.communicator.sum(std::span(found.data(), found.size()));

  const Extremes frame = with_scales ? in_frame(solution) : Extremes{};
  std::map<int, Extremes> scales;
  for (int p = 0; p < std::ssize(all); ++p) {
    const auto [kind, member] = all[p].place.body;
    if (kind != model::BodyKind::member) continue;
    if (with_scales && !scales.contains(member)) scales[member] = along_member(member, solution, frame);
    const Extremes& on = scales[member];
    const std::array<double, 4> scale{on.displacement, on.rotation, on.force, on.moment};
    if (solution.influence) probes[p].add("influence", -found(2, 2 * p), on.displacement);
    for (int q = 0; q < 12 && !solution.influence; ++q) {
      const double before = found(q, 2 * p);
      const double after = found(q, 2 * p + 1);
      const double looseness = quantity_names[q].starts_with('V') ? 10 : 1;
      // Of two equal and opposite sides, rounding must not pick one at this level and the other at the next.
      probes[p].add(quantity_names[q], std::abs(after) > (1 + 1e-6) * std::abs(before) ? after : before,
                    looseness * scale[q / 3]);
    }
  }
}

void Frame::continue_rotations(const std::vector<Values>& before, std::vector<Values>& probes) const {
  constexpr int first_rotation = 3;  // among the quantities
  for (std::size_t p = 0; p < probes.size(); ++p) {
    if (setting_.model.probes[p].place.body.kind != model::BodyKind::member) continue;
    const auto rotation_of = [](const Values& values) {
      return Vec3(Vec3::NullaryExpr([&](Eigen::Index i) { return values.entries[first_rotation + i].second.value; }));
    };
    const Vec3 continued = beam::nearest_equivalent(rotation_of(probes[p]), rotation_of(before[p]));
    for (int i = 0; i < 3; ++i) probes[p].entries[first_rotation + i].second.value = continued[i];
  }
}

void Frame::add_influence_load(const model::ProbeQuantity& source, Vector& forces) const {
  const model::Place& place = setting_.model.probes[source.probe].place;
  if (place.body.kind != model::BodyKind::member) return;
  const auto quantity =
      std::find(quantity_names.begin(), quantity_names.end(), source.quantity) - quantity_names.begin();
  if (quantity == std::ssize(quantity_names))
    throw NoAnswer(fmt::format("{} has no influence surface; ask for the rib's own N, Vz or My", source.quantity));
  const Side side = quantity < 6 ? sides(place)[0] : face_of(sides(place)[0]);
  const int cell = side.cell;
  if (!share_.contains(cell)) return;
  std::vector<int> unknowns = layout_.cells[cell].unknowns;
  for (const auto& [shell, first] : layout_.cells[cell].rib_forces)
    for (int i = 0; i < rib_force_count(setting_.connections.shells[shell]); ++i) unknowns.push_back(first + i);
  Solution unit{Vector::Zero(forces.size()), model::Loading(setting_.model.cases.size())};
  for (const int unknown : unknowns) {
    unit.x[unknown] = 1;
    forces[unknown] += quantities_of(section_at(interior(cell, unit), side, unit))[quantity];
    unit.x[unknown] = 0;
  }
}

void Frame::draw(const Solution& solution, Picture& picture) const {
  Piece& piece = picture["members"];
  piece.cell = Piece::Cell::line;
  const auto field = [&piece](std::string_view name, int components) {
    return &(piece.fields[std::string(name)] = {components}).values;
  };
  const std::array motions{field("displacement", 3), field("rotation", 3)};
  std::vector<std::vector<double>*> forces;
  for (int q = 6; q < 12 && !solution.is_mode && !solution.influence; ++q)
    forces.push_back(field(quantity_names[q], 1));
  std::vector<double>& radii = *field("radius", 1);
  std::vector<double>& bodies = *field("body", 1);
  std::vector<double>& stations = *field("station", 1);
  std::vector<double>* influences = solution.influence ? field("influence", 1) : nullptr;

  // The forces at the faces of rigid joints, which another rank may hold.
  const int cells = setting_.connections.rigid_stretches.empty() ? 0 : static_cast<int>(layout_.cells.size());
  Matrix faces = Matrix::Zero(6, 2 * cells);
  for (int c = share_.begin; c < std::min(share_.end, cells); ++c)
    for (const int end : {0, 1})
      if (const int next = c + 2 * end - 1; next >= 0 && next < cells && layout_.cells[next].in_joint)
        faces.col(2 * c + end) = interior(c, solution).at(end).forces;
  if (cells > 0) setting_.communicator.sum(std::span(faces.data(), faces.size()));

  const double lines_on_a_member = std::clamp(20000.0 / setting_.model.members.size(), 4.0, 32.0);
  for (int c = share_.begin; c < share_.end; ++c) {
    const Cell& cell = layout_.cells[c];
    const model::Member& member = setting_.model.members[cell.member];
    const Interior along = interior(c, solution);
    const int lines = static_cast<int>(std::ceil(lines_on_a_member * (cell.span[1] - cell.span[0])));
    for (int i = 0; i <= lines; ++i) {
      const double t = static_cast<double>(i) / lines;
      const int point = static_cast<int>(piece.points.size());
      if (i > 0) piece.connectivity.insert(piece.connectivity.end(), {point - 1, point});
      piece.points.push_back(member.axis.point(cell.fraction(t)));
      Quantities values = quantities_of(section_at(along, {c, t}, solution));
      if (const Side face = face_of({c, t}); face.cell != c)
        values.tail<6>() = faces.col(2 * face.cell + static_cast<int>(face.t));
      for (int q = 0; q < 6; ++q) motions[q / 3]->push_back(values[q]);
      for (int q = 0; q < std::ssize(forces); ++q) forces[q]->push_back(values[6 + q]);
      radii.push_back(drawn_radius(member.sections, cell.fraction(std::clamp(t, 1e-9, 1 - 1e-9))));
      bodies.push_back(cell.member);
      stations.push_back(cell.fraction(t) * member.axis.length());
      if (influences != nullptr) influences->push_back(-values[2]);
    }
  }
}

}  // namespace socle::frame
