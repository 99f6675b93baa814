#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/components/shell/fe/space.h>
#include <socle/problems/components/shell/junction.h>
#include <Eigen/LU>
#include <numeric>
#include <stdexcept>

#include <algorithm>
#include <cmath>
#include <set>

namespace socle::shell {
namespace {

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

/// Whether the rigid lines leave no rigid motion, and by a clear margin.
bool is_held_by_lines(const Plan& plan) {
  const Vec3 scale(1, 1 / plan.region.bounds().diagonal(), 1 / plan.region.bounds().diagonal());
  Mat3 gram = Mat3::Zero();
  for (const Line& line : plan.lines())
    for (const Restraint& restraint : line.restraints)
      for (const double t : {0.0, 0.37, 1.0}) {
        const Vec3 work = resultant_of(restraint.weights(line.path.tangent(t)), line.path.point(t));
        const Vec3 held = scale.cwiseProduct(work).normalized();
        if (restraint.is_rigid()) gram += held * held.transpose();
      }
  return gram.determinant() > 1e-6 * std::pow(gram.trace(), 3);
}

}  // namespace

Space::Space(const Plan& plan, TriangleMesh triangles, int degree, int first)
    : Triangles(plan, std::move(triangles)),
      degree_(degree),
      numbering_(mesh(), degree),
      first_(first),
      kinds_(numbering_.size(), Unknown::displacement),
      frames_(mesh().vertices.size(), Vec2::UnitX()),
      offset_of_(kinds_.size(), -1) {
  for (int cell = 0; cell < mesh().size(); ++cell) {
    for (int i = 0; const int dof : numbering_.dofs_of(cell))
      if (is_slope_dof(i++, degree)) kinds_[dof] = Unknown::rotation;
    rigidities_.push_back(plan.rigidity_at(mesh().centroid(cell)));
  }
  set_frames(plan);
  add_modes(plan);
  add_offsets(plan);
}

int Space::add_unknowns(int count) {
  kinds_.resize(kinds_.size() + count, Unknown::displacement);
  return first_ + static_cast<int>(kinds_.size()) - count;
}

void Space::declare(System& system) const {
  if (system.add_unknowns(kinds_) != first_) throw std::logic_error("slabs on one mesh differ in their unknowns");
  for (const int gauge : gauges_) system.constrain(LinearForm::of(gauge));
}

std::optional<std::vector<int>> Space::mode_unknowns() const {
  if (has_hidden_mode_) return {};
  std::vector<int> unknowns(modes_.size());
  std::iota(unknowns.begin(), unknowns.end(), first_mode_);
  return unknowns;
}

void Space::set_frames(const Plan& plan) {
  for (const auto& [ends, side] : mesh().on_curves)
    for (const int tag : side.tags) {
      const Line& line = plan.lines()[tag];
      const auto turns = [](const Restraint& restraint) {
        return restraint.is_rigid() && restraint.dof <= Restraint::deflection;
      };
      if (std::ranges::none_of(line.restraints, turns)) continue;
      for (const int vertex : {ends.first, ends.second})
        frames_[vertex] = line.path.tangent(line.path.nearest(mesh().vertices[vertex]));
    }
}

void Space::add_modes(const Plan& plan) {
  const std::optional<std::vector<Vec2>> tilts = free_tilts(plan);
  has_hidden_mode_ = !tilts && !is_held_by_lines(plan);
  if (!tilts) return;
  // The gauge is at a large cell near the middle, where the rest of the deflection stays small.
  const double length = plan.region.bounds().diagonal() / 2;
  const auto merit = [&](int cell) { return mesh().diameter(cell) / (length + 4 * mesh().centroid(cell).norm()); };
  int best = 0;
  for (int cell = 1; cell < mesh().size(); ++cell)
    if (merit(cell) > merit(best)) best = cell;
  gauge_ = mesh().cells[best][0];
  if (!tilts->empty()) frames_[gauge_] = tilts->front();

  modes_.emplace_back(1, 0, 0);
  for (const Vec2& tilt : *tilts)
    modes_.emplace_back(Vec3(-tilt.dot(mesh().vertices[gauge_]), tilt.x(), tilt.y()) / length);
  first_mode_ = add_unknowns(static_cast<int>(modes_.size()));
  for (int i = 0; i < std::ssize(modes_); ++i) gauges_.push_back(first_ + numbering_.dofs_of(best)[i]);
}

std::vector<Vec3> Space::Offset::planes() const {
  if (!tilts) return {{1, 0, 0}};
  return {{1, 0, 0}, {-at.x(), 1, 0}, {-at.y(), 0, 1}};
}

void Space::add_offsets(const Plan& plan) {
  const double tiny = plan.region.bounds().diagonal() / 250;
  std::vector<std::pair<double, int>> cells;
  DisjointSets clusters(static_cast<int>(mesh().vertices.size()));
  const auto cluster_of = [&](int cell) { return clusters.find(mesh().cells[cell][0]); };
  for (int cell = 0; cell < mesh().size(); ++cell) {
    if (mesh().diameter(cell) > tiny && !plan.is_stiffened(rigidities_[cell])) continue;
    cells.emplace_back(mesh().diameter(cell), cell);
    for (const int corner : {1, 2}) clusters.merge(mesh().cells[cell][0], mesh().cells[cell][corner]);
  }
  std::set<int> tilting;
  for (const auto& [size, cell] : cells)
    if (plan.is_stiffened(rigidities_[cell])) tilting.insert(cluster_of(cell));
  // A cluster that is held somewhere needs none.
  std::map<int, int> offset_of_cluster;
  if (gauge_ >= 0) offset_of_cluster[clusters.find(gauge_)] = -1;
  for (const auto& [ends, side] : mesh().on_curves)
    for (const int line : side.tags)
      for (const int vertex : {ends.first, ends.second}) {
        if (plan.lines()[line].holds_deflection()) offset_of_cluster[clusters.find(vertex)] = -1;
        if (plan.lines()[line].is_rigid()) tilting.erase(clusters.find(vertex));
      }

  // The first cell of a cluster holds its gauge. Outside the rigid joint, that would hold the joint's own dofs so
  // softly that their rounding could tilt them against the offset.
  std::ranges::sort(cells);
  std::stable_partition(cells.begin(), cells.end(),
                        [&](const auto& one) { return plan.is_stiffened(rigidities_[one.second]); });
  for (const auto& [size, cell] : cells) {
    const std::span<const int> dofs = numbering_.dofs_of(cell);
    const bool tilts = tilting.contains(cluster_of(cell));
    const int rotations = tilts ? 2 : 0;
    const auto [offset, is_new] = offset_of_cluster.emplace(cluster_of(cell), offsets_.size());
    if (is_new) {
      offsets_.push_back({add_unknowns(1), mesh().corners(cell)[0], tilts});
      kinds_.resize(kinds_.size() + rotations, Unknown::rotation);
      for (int dof = 0; dof <= rotations; ++dof) gauges_.push_back(first_ + dofs[dof]);
    }
    for (int dof = 0; dof < std::ssize(dofs); ++dof)
      if (tilts || !is_slope_dof(dof, degree_)) offset_of_[dofs[dof]] = offset->second;
  }
}

Cell Space::cell(int index) const {
  CellUnknowns unknowns;
  const int count = plate::hct_dofs(degree_);
  unknowns.all.reserve(count + 4);
  std::map<int, std::vector<int>> dofs_by_offset;
  for (int i = 0; const int dof : numbering_.dofs_of(index)) {
    unknowns.all.push_back(first_ + dof);
    if (offset_of_[dof] >= 0) dofs_by_offset[offset_of_[dof]].push_back(i);
    ++i;
  }
  const int slopes = 6 + 3 * (degree_ - 2);
  for (const auto& [number, dofs] : dofs_by_offset) {
    const Offset& offset = offsets_[number];
    const bool is_whole = std::ssize(dofs) == (offset.tilts ? count : count - slopes) && dofs_by_offset.size() == 1;
    for (int unknown = offset.unknown; const Vec3& plane : offset.planes()) {
      unknowns.all.push_back(unknown++);
      if (is_whole)
        unknowns.planes.push_back(plane);
      else
        unknowns.offsets.push_back({plane, dofs});
    }
  }
  for (int mode = 0; mode < std::ssize(modes_); ++mode) {
    unknowns.all.push_back(first_mode_ + mode);
    unknowns.planes.push_back(modes_[mode]);
  }
  const auto [a, b, c] = mesh().cells[index];
  return {degree_,
          {side(index, 0), side(index, 1), side(index, 2)},
          {frames_[a], frames_[b], frames_[c]},
          std::move(unknowns)};
}

std::array<LinearForm, 3> Space::unknowns_of(const std::array<Vec3, 3>& planes) const {
  Eigen::Matrix3Xd table;
  return {unknowns_of(planes[0], table), unknowns_of(planes[1], table), unknowns_of(planes[2], table)};
}

LinearForm Space::unknowns_of(const Vec3& plane, Eigen::Matrix3Xd& table) const {
  // The modes are orthogonal in their value and gradient at the gauge.
  LinearForm form;
  Vec3 rest = plane;
  for (int mode = 0; mode < std::ssize(modes_); ++mode) {
    const Vec2 tilt = modes_[mode].tail<2>();
    const double amount = mode == 0 ? plane[0] + plane.tail<2>().dot(mesh().vertices[gauge_])
                                    : plane.tail<2>().dot(tilt) / tilt.squaredNorm();
    form.add(first_mode_ + mode, amount);
    rest -= amount * modes_[mode];
  }
  if (!modes_.empty() && rest.tail<2>().norm() <= 1e-12 * plane.tail<2>().norm()) return form;
  if (table.size() == 0) {
    table.resize(3, std::ssize(offset_of_));
    for (int index = 0; index < mesh().size(); ++index) {
      const Cell one = cell(index);
      for (int i = 0; const plate::HctDof& dof : one.dofs())
        table.col(one.unknowns()[i++] - first_) = resultant_of(force_of(dof), dof.point);
    }
  }
  const auto offset_value = [&](const Offset& offset) {
    return dof_of_plane({plate::HctDof::Kind::value, offset.at, Vec2::Zero()}, rest);
  };
  for (const Offset& offset : offsets_) {
    form.add(offset.unknown, offset_value(offset));
    if (offset.tilts) form.add(offset.unknown + 1, rest[1]).add(offset.unknown + 2, rest[2]);
  }
  for (int dof = 0; dof < table.cols(); ++dof)
    if (const int offset = offset_of_[dof]; offset < 0 || !offsets_[offset].tilts)
      form.add(first_ + dof, table.col(dof).dot(rest) - (offset < 0 ? 0 : offset_value(offsets_[offset])));
  return form.compress();
}

}  // namespace socle::shell
