// The part of GroundBase that draws the surface round the slabs.
#include <socle/meshes/contact_mesh.h>
#include <socle/problems/components/ground/ground_base.h>

#include <algorithm>
#include <cmath>

namespace socle::ground {

TriangleMesh GroundBase::trough_mesh() const {
  const std::optional<Box> box = site();
  if (!box) return {};
  SiteSizes size(*box, box->diagonal() / 16, 0.3);
  for (const Region& region : loaded_regions())
    for (const Edge& edge : region.edges)
      size.add(edge, std::max(region.bounds().diagonal() / 20, box->diagonal() / 100));
  std::vector<Region> covered;
  covered.reserve(footings_.size());
  for (const Footing& footing : footings_)
    if (!footing.is_buried) covered.push_back(footing.region);
  return triangles_around(*box, covered, size);
}

Eigen::Matrix3Xd GroundBase::drawn_displacements(const Solution& solution, const std::vector<Vec2>& points) const {
  Eigen::Matrix3Xd all(3, points.size());
  for (int i = 0; i < all.cols(); ++i) all.col(i) = displacement_at(solution, points[i]);
  return all;
}

void GroundBase::draw(const Solution& solution, Picture& picture) const {
  if (!trough_) trough_ = trough_mesh();
  if (trough_->cells.empty()) return;
  Piece& piece = picture["soil"];
  piece.cell = Piece::Cell::triangle;
  Piece::Field& displacement = piece.fields["displacement"];
  displacement.components = 3;
  Piece::Field& settlement = piece.fields["settlement"];
  const Rule source = solution.influence ? source_rule(*solution.influence) : Rule{};
  std::map<int, int> point_of;
  std::vector<Vec2> points;
  const Communicator::Range share = setting_.communicator.share(trough_->size());
  for (int cell = share.begin; cell < share.end; ++cell)
    for (const int vertex : trough_->cells[cell]) {
      const auto [entry, is_new] = point_of.emplace(vertex, static_cast<int>(piece.points.size() + points.size()));
      piece.connectivity.push_back(entry->second);
      if (is_new) points.push_back(trough_->vertices[vertex]);
    }
  setting_.communicator.run_collectively([&] {
    const Eigen::Matrix3Xd drawn = drawn_displacements(solution, points);
    for (int i = 0; const Vec2& at : points) {
      Vec3 moved = drawn.col(i++);
      for (const auto& [point, weight] : source)
        if (const double direct = weight.dot(direct_displacement(point, at)); std::isfinite(direct))
          moved.z() -= direct;
      piece.points.emplace_back(at.x(), at.y(), soil_.z);
      displacement.values.insert(displacement.values.end(), moved.begin(), moved.end());
      settlement.values.push_back(-moved.z());
    }
  });
}

}  // namespace socle::ground
