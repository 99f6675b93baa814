#include <fmt/format.h>
#include <socle/problems/bodies/slab/be/corners.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::slab::be {
namespace {

bool continues_smoothly(const Layout& layout, int vertex) {
  const std::vector<int>& segments = layout.segments_at(vertex);
  if (segments.size() != 2) return false;
  const auto conditions = [&](int segment) {
    std::vector<double> key{layout.is_cut(segment) ? 1.0 : 0.0, layout.has(segment, Line::Kind::rib) ? 1.0 : 0.0};
    for (const Hold& hold : layout.holds(segment).all())
      key.insert(key.end(), {1.0 * hold.restraint.dof, hold.restraint.stiffness});
    return key;
  };
  const auto curvature = [&](int segment) {
    return layout.path(segment).curvature() * (layout.graph().segments()[segment].from == vertex ? 1 : -1);
  };
  return conditions(segments[0]) == conditions(segments[1]) &&
         (layout.leaving(segments[0], vertex) + layout.leaving(segments[1], vertex)).norm() < least_kink &&
         std::abs(curvature(segments[0]) + curvature(segments[1])) * layout.size() < least_kink;
}

bool may_be_rounded(const Layout& layout, int vertex) {
  const auto is_plain_hinge = [&](int segment) {
    const Holds& holds = layout.holds(segment);
    return holds.deflection && !holds.slope && layout.graph().segments()[segment].tags.size() == 1;
  };
  const std::vector<Sector>& sectors = layout.sectors(vertex);
  return sectors.size() == 1 && sectors[0].opening > 1.9 && sectors[0].opening < std::numbers::pi - least_kink &&
         layout.segments_at(vertex).size() == 2 && std::ranges::all_of(layout.segments_at(vertex), is_plain_hinge);
}

/// The least exponent of a landmark's modes. A rib counts for no more than a point force, since it yields.
double exponent_at(const Layout& layout, int vertex, const Landmark& landmark) {
  if (landmark.junction.exact) return landmark.behaviour.least_exponent();
  Junction bare = landmark.junction;
  for (Ray& ray : bare.rays)
    for (const int segment : layout.segments_at(vertex))
      if ((layout.leaving(segment, vertex) - ray.direction()).norm() < least_kink) {
        ray.holds_deflection = layout.holds(segment).deflection.has_value();
        ray.holds_slope = layout.holds(segment).slope.has_value();
      }
  return std::min(0.8, analyse(bare, layout.plan().slab.material.nu).least_exponent());
}

/// The stiffness of a panel against deflection grows as 1 / length^2, and its rounding errors with it. They do no harm
/// where an edge holds the deflection.
double least_tip(const Layout& layout, int vertex) {
  if (layout.bedding() > 0) return 1e-5 * std::min(layout.size(), 10 * layout.bedding_length());
  const bool is_held = layout.holds_at(layout.graph().vertices()[vertex]).deflection &&
                       std::ranges::all_of(layout.sectors(vertex), &Sector::on_held_edge);
  return (is_held ? 1e-12 : 1e-5) * layout.size();
}

double nearest_distance(const std::vector<Vec2>& points, const Vec2& at, double beyond) {
  double least = model::rigid;
  for (const Vec2& point : points)
    if (const double distance = (point - at).norm(); distance > beyond) least = std::min(least, distance);
  return least;
}

}  // namespace

std::vector<Corner> plan_corners(const Layout& layout, const std::vector<Landmark>& landmarks,
                                 const Features& features) {
  const Plan& plan = layout.plan();
  const double tolerance = plan.setting.model.mesh.tolerance;
  // The share of a mode's energy within the tip is (tip / extent)^(2 exponent).
  const double share = std::min(10 * tolerance, 0.03) * std::pow(0.1, plan.setting.level);
  std::vector<Corner> corners;
  for (int vertex = 0; vertex < layout.vertices(); ++vertex) {
    const Vec2& at = layout.graph().vertices()[vertex];
    const double extent = layout.graph().clearance(at, std::min(plan.span, 2 * layout.bedding_length()));
    const bool is_loaded = nearest_distance(features.points, at, -1) <= 2 * plan.reach;
    Corner& corner = corners.emplace_back(Corner{!is_loaded && continues_smoothly(layout, vertex), extent});
    if (corner.is_smooth) continue;
    if (may_be_rounded(layout, vertex)) {
      const double room = std::min({extent, nearest_distance(features.probes, at, 2 * plan.reach),
                                    nearest_distance(features.points, at, 2 * plan.reach)});
      corner = {false, std::max(0.1 * std::sqrt(share) * room, 1e-6 * layout.size()), true};
      continue;
    }
    // The plan's graph, whose vertices are the landmarks, was built in the same order.
    double exponent = vertex < std::ssize(landmarks) ? exponent_at(layout, vertex, landmarks[vertex]) : 2;
    exponent = std::min(exponent, is_loaded ? 1 : 1.5);
    const double least = least_tip(layout, vertex);
    corner.tip = std::max(0.5 * extent * std::pow(share, 0.5 / exponent), least);
    // Moments at the corner itself converge only as tip^(exponent - 1).
    if (exponent > 1 && nearest_distance(features.probes, at, -1) <= 2 * plan.reach)
      corner.tip = std::max(std::min(corner.tip, 0.1 * extent * std::pow(0.3, plan.setting.level)), least);
    // Polynomials resolve about a tenth of their panel.
    if (const double left = std::pow(least / 10 / plan.span, 2 * exponent); left > tolerance && exponent < 0.45)
      throw InputError(plan.slab.line,
                       fmt::format("method: the corner of {} at {} is too singular for boundary elements, which would "
                                   "leave an error of about {:.1g} there; use \"fe\", or a larger tolerance",
                                   plan.title(), to_text(Vec2(at + plan.origin)), left));
  }
  return corners;
}

}  // namespace socle::slab::be
