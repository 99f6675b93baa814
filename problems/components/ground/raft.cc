#include <socle/meshes/clipping.h>
#include <socle/meshes/contact_mesh.h>
#include <socle/problems/components/ground/bare_loads.h>
#include <socle/problems/components/ground/raft.h>
#include <socle/problems/components/ground/sizes.h>

#include <algorithm>
#include <cmath>

namespace socle::ground {

Raft::Raft(const Setting& setting, int slab, Continuum& continuum)
    : model_(setting.model),
      slab_(slab),
      directions_(continuum.directions()),
      region_(model_.slabs[slab].region()),
      cells_(continuous_cells(raft_mesh(setting, slab), continuum.shapes())),
      shapes_{continuum.shapes(), 0} {
  const model::Slab& own = model_.slabs[slab];
  continuum.add_cells(cells_, region_.bounds().center(), depth_in(model_, model_.soils[*own.soil], own.z));
  shapes_.end = shapes_.begin + (continuum.shapes() - shapes_.begin) / directions_;
  areas_.resize(shapes_.end - shapes_.begin);
  for (const soil::Cell& cell : cells_) {
    const auto& [a, b, c] = cell.corners;
    index_.add({a.cwiseMin(b).cwiseMin(c), a.cwiseMax(b).cwiseMax(c)});
    for (const int shape : cell.shapes) areas_[shape - shapes_.begin] += cell.area() / 6;
  }
  const double margin = 0.02 * breadth_of(region_);
  for (const soil::Cell& cell : cells_)
    for (int i = 0; i < 3; ++i)
      if (region_.boundary_distance(cell.corners[i]) > margin) samples_.push_back(LinearForm::of(cell.shapes[i]));
  for (const model::Probe& probe : model_.probes)
    if (probe.place.body == model::BodyRef{model::BodyKind::slab, slab} && !is_on_edge(probe.place.at.head<2>()))
      samples_.push_back(pressure_form(probe.place.at.head<2>()));
}

void Raft::declare(System& system) { first_work_ = system.add_unknowns(end() - shapes_.begin, Unknown::imported); }

std::vector<PressureCell> Raft::pressure_cells() const {
  std::vector<PressureCell> patches;
  patches.reserve(cells_.size());
  for (const soil::Cell& cell : cells_) {
    PressureCell& patch =
        patches.emplace_back(PressureCell{.corners = {cell.corners.begin(), cell.corners.end()}, .degree = 2});
    for (const int shape : cell.shapes) patch.shapes.push_back(shape - shapes_.begin);
    patch.evaluate = [cell](const Vec2& at, std::span<double> values) {
      std::ranges::copy(cell.values(at), values.begin());
    };
  }
  return patches;
}

std::vector<Vec2> Raft::nodes() const {
  std::vector<Vec2> nodes(areas_.size());
  for (const soil::Cell& cell : cells_)
    for (int i = 0; i < 3; ++i) {
      nodes[cell.shapes[i] - shapes_.begin] = cell.corners[i];
      nodes[cell.shapes[i + 3] - shapes_.begin] = (cell.corners[(i + 1) % 3] + cell.corners[(i + 2) % 3]) / 2;
    }
  return nodes;
}

std::vector<LinearForm> Raft::rigid_work() const {
  const Box box = region_.bounds();
  const std::vector<Vec2> at = nodes();
  std::vector<LinearForm> forms(3 * std::size_t(directions_));
  const double total = region_.area();
  for (int i = 0; i < std::ssize(at); ++i) {
    const Vec2 arm = (at[i] - box.center()) / box.diagonal();
    for (int k = 0; k < 3 * directions_; ++k)
      forms[k].add(first_work_ + i + k / 3 * shapes_.size(), Vec3(1, arm.x(), arm.y())[k % 3] / total);
  }
  return forms;
}

LinearForm Raft::pressure_form(const Vec2& at) const {
  // Beside an arc the point may lie just outside all cells.
  const soil::Cell* nearest = &cells_[index_.nearest(at)];
  double gap = soil::Patch(*nearest).gap(at);
  for (const int cell : index_.meeting(box_round(at, gap)))
    if (const double distance = soil::Patch(cells_[cell]).gap(at); distance < gap) {
      nearest = &cells_[cell];
      gap = distance;
    }
  const Vec3 inside = nearest->barycentric(at).cwiseMax(0);
  const Vec6 values = soil::bernstein(inside / inside.sum());
  LinearForm form;
  for (int i = 0; i < 6; ++i) form.add(nearest->shapes[i], values[i]);
  return form;
}

bool Raft::is_on_edge(const Vec2& at) const { return region_.boundary_distance(at) <= model_.reach(); }

double Raft::largest_pressure(const Vector& amounts) const {
  double largest = resultant(amounts).force.norm() / region_.area();
  // A pure torque gives no pressure but rounding.
  for (int direction = 1; direction < directions_; ++direction)
    for (const LinearForm& sample : samples_)
      largest = std::max(largest, 0.1 * std::abs(sample(amounts.tail(amounts.size() - direction * shapes_.size()))));
  for (const LinearForm& sample : samples_) largest = std::max(largest, std::abs(sample(amounts)));
  return largest;
}

double Raft::largest_tension(const Vector& amounts) const {
  double largest = 0;
  for (const LinearForm& sample : samples_) largest = std::max(largest, -sample(amounts));
  return largest;
}

Wrench Raft::resultant(const Vector& amounts) const {
  Wrench sum;
  for (const soil::Cell& cell : cells_)
    for (int direction = 0; direction < directions_; ++direction) {
      const auto own = amounts.tail(amounts.size() - direction * shapes_.size());
      sum += traction_resultant(cell, own(cell.shapes), model_.slabs[slab_].z, (direction + 2) % 3);
    }
  return sum;
}

double Raft::force_on_disc(const Vector& amounts, const Vec2& center, double radius) const {
  double sum = 0;
  std::vector<AreaPoint> rule;
  for (const int index : index_.meeting(box_round(center, radius))) {
    const soil::Cell& cell = cells_[index];
    rule.clear();
    add_triangle_in_disc(cell.corners, center, radius, 2, rule);
    const Vec6 own = amounts(cell.shapes);
    for (const auto& [at, weight] : rule) sum += weight * cell.values(at).dot(own);
  }
  return sum;
}

double Raft::contact_area(const Vector& amounts) const {
  double sum = 0;
  for (const soil::Cell& cell : cells_)
    for (int i = 0; i < 3; ++i) sum += amounts[cell.shapes[i]] != 0 ? cell.area() / 3 : 0;
  return sum;
}

}  // namespace socle::ground
