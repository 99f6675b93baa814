#include <socle/meshes/clipping.h>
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
      unknowns_(number_dofs(mesh_, degree)),
      frames_(mesh_.vertices.size(), Vec2::UnitX()) {
  std::vector<Unknown> kinds(std::ranges::max(unknowns_) + 1, Unknown::displacement);
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    if (is_slope_dof(static_cast<int>(i % plate::hct_dofs(degree)), degree)) kinds[unknowns_[i]] = Unknown::rotation;
  const int first = system.add_unknowns(kinds);
  for (int& unknown : unknowns_) unknown += first;

  std::vector<Box> boxes;
  for (int cell = 0; cell < mesh_.size(); ++cell) {
    rigidities_.push_back(plan.rigidity_at(mesh_.centroid(cell)));
    boxes.push_back(box_round(mesh_.centroid(cell), 0));
    for (int s = 0; s < 3; ++s) boxes.back() = merged(boxes.back(), box_round(mesh_.side(cell, s), 2 * plan.reach));
  }
  index_ = BoxIndex(boxes);
  set_frames(plan);
  add_modes(plan, system);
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
  gauge_ = mesh_.corners(best)[0];
  if (!tilts->empty()) frames_[mesh_.cells[best][0]] = tilts->front();

  modes_.emplace_back(1, 0, 0);
  for (const Vec2& tilt : *tilts) modes_.emplace_back(Vec3(-tilt.dot(gauge_), tilt.x(), tilt.y()) / length);
  first_mode_ = system.add_unknowns(static_cast<int>(modes_.size()), Unknown::displacement);
  for (std::size_t i = 0; i < modes_.size(); ++i)
    system.link(LinearForm::of(unknowns_[best * plate::hct_dofs(degree_) + i]));
}

Cell Space::cell(int index) const {
  const int count = plate::hct_dofs(degree_);
  std::vector<int> unknowns(unknowns_.begin() + index * count, unknowns_.begin() + (index + 1) * count);
  for (int mode = 0; mode < std::ssize(modes_); ++mode) unknowns.push_back(first_mode_ + mode);
  const auto [a, b, c] = mesh_.cells[index];
  return {degree_,
          {mesh_.side(index, 0), mesh_.side(index, 1), mesh_.side(index, 2)},
          {frames_[a], frames_[b], frames_[c]},
          std::move(unknowns),
          modes_};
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
    const double amount =
        mode == 0 ? plane[0] + plane.tail<2>().dot(gauge_) : plane.tail<2>().dot(tilt) / tilt.squaredNorm();
    form.add(first_mode_ + mode, amount);
    rest -= amount * modes_[mode];
  }
  if (!modes_.empty() && rest.tail<2>().norm() <= 1e-12 * plane.tail<2>().norm()) return form;
  const auto [lowest, highest] = std::ranges::minmax(unknowns_);
  std::vector<double> values(highest - lowest + 1);
  for (int index = 0; index < mesh_.size(); ++index) {
    const Cell one = cell(index);
    for (int i = 0; const auto& [kind, point, direction] : one.dofs())
      values[one.unknowns()[i++] - lowest] =
          kind == plate::HctDof::Kind::value ? rest[0] + rest.tail<2>().dot(point) : rest.tail<2>().dot(direction);
  }
  for (int unknown = lowest; unknown <= highest; ++unknown) form.add(unknown, values[unknown - lowest]);
  return form.compress();
}

}  // namespace socle::slab
