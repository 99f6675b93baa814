#include <socle/meshes/clipping.h>
#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/bodies/slab/fe/numbering.h>
#include <socle/problems/bodies/slab/fe/space.h>
#include <socle/problems/bodies/slab/junction.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle::slab {
namespace {

bool is_slope_dof(int dof, int degree) {
  const int per_side = plate::hct_dofs_per_edge(degree);
  if (dof < 9) return dof % 3 != 0;
  return dof < 9 + 3 * per_side && (dof - 9) % per_side >= degree - 3;
}

/// The directions in which the slab can tilt without moving a rigid line; none at all if it cannot even sink.
std::optional<std::vector<Vec2>> free_tilts(const Plan& plan) {
  std::vector<Vec2> held;
  for (const Line& line : plan.lines())
    for (const Restraint& restraint : line.restraints) {
      if (!restraint.is_rigid()) continue;
      if (restraint.dof == Restraint::deflection) return {};
      for (const double t : {0.0, 0.37}) held.emplace_back(restraint.weights(line.path.tangent(t)).tail<2>());
    }
  if (held.empty()) return {{Vec2::UnitX(), Vec2::UnitY()}};
  const auto is_parallel = [&](const Vec2& direction) { return std::abs(cross(direction, held.front())) < 1e-9; };
  return std::ranges::all_of(held, is_parallel) ? std::vector{left_of(held.front())} : std::vector<Vec2>{};
}

}  // namespace

Space::Space(const Plan& plan, TriangleMesh mesh, int degree, System& system)
    : mesh_(std::move(mesh)),
      degree_(degree),
      share_(plan.setting.team.share(mesh_.size())),
      dofs_(number_dofs(mesh_, degree)),
      frames_(mesh_.vertices.size(), Vec2::UnitX()) {
  std::vector<Unknown> kinds(std::ranges::max(dofs_) + 1, Unknown::displacement);
  for (std::size_t i = 0; i < dofs_.size(); ++i)
    if (is_slope_dof(static_cast<int>(i % plate::hct_dofs(degree)), degree)) kinds[dofs_[i]] = Unknown::rotation;
  first_ = system.add_unknowns(kinds);
  offset_of_.assign(kinds.size(), -1);

  std::vector<Box> boxes;
  for (int cell = 0; cell < mesh_.size(); ++cell) {
    rigidities_.push_back(plan.rigidity_at(mesh_.centroid(cell)));
    boxes.push_back(box_round(mesh_.centroid(cell), 0));
    for (int s = 0; s < 3; ++s) boxes.back() = merged(boxes.back(), box_round(mesh_.side(cell, s), 2 * plan.reach));
  }
  index_ = BoxIndex(boxes);
  set_frames(plan);
  add_modes(plan, system);
  add_offsets(plan, system);
}

void Space::set_frames(const Plan& plan) {
  for (const auto& [ends, side] : mesh_.on_curves)
    for (const int tag : side.tags) {
      const Line& line = plan.lines()[tag];
      const auto turns = [](const Restraint& restraint) {
        return restraint.is_rigid() && restraint.dof <= Restraint::deflection;
      };
      if (std::ranges::none_of(line.restraints, turns)) continue;
      for (const int vertex : {ends.first, ends.second})
        frames_[vertex] = line.path.tangent(line.path.nearest(mesh_.vertices[vertex]));
    }
}

void Space::add_modes(const Plan& plan, System& system) {
  const std::optional<std::vector<Vec2>> tilts = free_tilts(plan);
  if (!tilts) return;
  // The gauge is at a large cell near the middle, where the rest of the deflection stays small.
  const double length = plan.region.bounds().diagonal() / 2;
  const auto merit = [&](int cell) { return mesh_.diameter(cell) / (length + 4 * mesh_.centroid(cell).norm()); };
  int best = 0;
  for (int cell = 1; cell < mesh_.size(); ++cell)
    if (merit(cell) > merit(best)) best = cell;
  gauge_ = mesh_.cells[best][0];
  if (!tilts->empty()) frames_[gauge_] = tilts->front();

  modes_.emplace_back(1, 0, 0);
  for (const Vec2& tilt : *tilts)
    modes_.emplace_back(Vec3(-tilt.dot(mesh_.vertices[gauge_]), tilt.x(), tilt.y()) / length);
  first_mode_ = system.add_unknowns(static_cast<int>(modes_.size()), Unknown::displacement);
  for (int i = 0; i < std::ssize(modes_); ++i) system.link(LinearForm::of(unknown(best, i)));
}

void Space::add_offsets(const Plan& plan, System& system) {
  const double tiny = plan.region.bounds().diagonal() / 250;
  std::vector<std::pair<double, int>> cells;
  DisjointSets clusters(static_cast<int>(mesh_.vertices.size()));
  for (int cell = 0; cell < mesh_.size(); ++cell) {
    if (mesh_.diameter(cell) > tiny) continue;
    cells.emplace_back(mesh_.diameter(cell), cell);
    for (const int corner : {1, 2}) clusters.merge(mesh_.cells[cell][0], mesh_.cells[cell][corner]);
  }
  // A cluster that is held somewhere needs none.
  std::map<int, int> offset_of_cluster;
  if (gauge_ >= 0) offset_of_cluster[clusters.find(gauge_)] = -1;
  for (const auto& [ends, side] : mesh_.on_curves)
    if (std::ranges::any_of(side.tags, [&plan](int line) { return plan.lines()[line].holds_deflection(); }))
      offset_of_cluster[clusters.find(ends.first)] = offset_of_cluster[clusters.find(ends.second)] = -1;

  std::ranges::sort(cells);
  const int count = plate::hct_dofs(degree_);
  for (const auto& [size, cell] : cells) {
    const auto [offset, is_new] = offset_of_cluster.emplace(clusters.find(mesh_.cells[cell][0]), offsets_.size());
    if (is_new) {
      offsets_.push_back({system.add_unknowns(1, Unknown::displacement), mesh_.corners(cell)[0]});
      system.link(LinearForm::of(unknown(cell, 0)));
    }
    for (int dof = 0; dof < count; ++dof)
      if (!is_slope_dof(dof, degree_)) offset_of_[dofs_[cell * count + dof]] = offset->second;
  }
}

Cell Space::cell(int index) const {
  CellUnknowns unknowns;
  std::map<int, std::vector<int>> values_by_offset;
  for (int dof = 0; dof < plate::hct_dofs(degree_); ++dof) {
    unknowns.all.push_back(unknown(index, dof));
    if (!offsets_.empty() && !is_slope_dof(dof, degree_))
      values_by_offset[offset_of_[unknowns.all.back() - first_]].push_back(dof);
  }
  for (auto& [offset, values] : values_by_offset) {
    if (offset < 0) continue;
    unknowns.all.push_back(offsets_[offset].unknown);
    if (values_by_offset.size() == 1)
      unknowns.planes.emplace_back(1, 0, 0);
    else
      unknowns.offsets.push_back(std::move(values));
  }
  for (int mode = 0; mode < std::ssize(modes_); ++mode) {
    unknowns.all.push_back(first_mode_ + mode);
    unknowns.planes.push_back(modes_[mode]);
  }
  const auto [a, b, c] = mesh_.cells[index];
  return {degree_,
          {mesh_.side(index, 0), mesh_.side(index, 1), mesh_.side(index, 2)},
          {frames_[a], frames_[b], frames_[c]},
          std::move(unknowns)};
}

std::vector<Edge> Space::bounds_of(const Spot& spot) const {
  const Edge side = mesh_.side(spot.cell, spot.piece);
  const Vec2 centroid = mesh_.centroid(spot.cell);
  const Vec2 beyond = -std::max(0.0, side.bulge) * left_of(side.to - side.from);
  std::vector<Edge> bounds{{side.from + beyond, side.to + beyond}, {centroid, side.from}, {side.to, centroid}};
  if (side.is_arc()) bounds.push_back(side);
  return bounds;
}

std::vector<Spot> Space::spots_at(const Vec2& at) const {
  std::vector<int> cells = index_.meeting({at, at});
  if (cells.empty()) cells.push_back(index_.nearest(at));
  std::vector<std::pair<double, Spot>> depths;
  for (const int cell : cells)
    for (int piece = 0; piece < 3; ++piece) {
      double depth = std::numeric_limits<double>::infinity();
      for (const Edge& bound : bounds_of({cell, piece})) depth = std::min(depth, height_above(bound, at));
      depths.push_back({depth, {cell, piece}});
    }
  std::ranges::stable_sort(depths, std::greater{}, &std::pair<double, Spot>::first);
  const double least = 2 * std::min(0.0, depths.front().first) - 1e-5 * mesh_.diameter(depths.front().second.cell);
  std::vector<Spot> spots;
  for (const auto& [depth, spot] : depths)
    if (depth >= least) spots.push_back(spot);
  return spots;
}

LinearForm Space::unknowns_of(const Vec3& plane) const {
  // The modes are orthogonal in their value and gradient at the gauge.
  LinearForm form;
  Vec3 rest = plane;
  for (int mode = 0; mode < std::ssize(modes_); ++mode) {
    const Vec2 tilt = modes_[mode].tail<2>();
    const double amount = mode == 0 ? plane[0] + plane.tail<2>().dot(mesh_.vertices[gauge_])
                                    : plane.tail<2>().dot(tilt) / tilt.squaredNorm();
    form.add(first_mode_ + mode, amount);
    rest -= amount * modes_[mode];
  }
  if (!modes_.empty() && rest.tail<2>().norm() <= 1e-12 * plane.tail<2>().norm()) return form;
  std::vector<double> values(offset_of_.size());
  for (int index = 0; index < mesh_.size(); ++index) {
    const Cell one = cell(index);
    for (int i = 0; const plate::HctDof& dof : one.dofs())
      values[one.unknowns()[i++] - first_] = dof_of_plane(dof, rest);
  }
  const auto offset_value = [&](const Offset& offset) {
    return dof_of_plane({plate::HctDof::Kind::value, offset.at, Vec2::Zero()}, rest);
  };
  for (const Offset& offset : offsets_) form.add(offset.unknown, offset_value(offset));
  for (int dof = 0; dof < std::ssize(values); ++dof)
    form.add(first_ + dof, values[dof] - (offset_of_[dof] < 0 ? 0 : offset_value(offsets_[offset_of_[dof]])));
  return form.compress();
}

}  // namespace socle::slab
