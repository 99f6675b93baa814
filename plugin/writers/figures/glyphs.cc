// Crosses, arrows and discs on plans and elevations.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>

namespace socle::figure {
namespace {

constexpr double glyph_spacing = 14;

Drawing glyph_drawing(const model::Model& model, const Grid& grid) {
  Drawing drawing(model, grid.body, grid.box, {.margin = 18, .least_width = half_width, .most_height = 280});
  drawing.draw_axes();
  drawing.draw(drawing.outline(grid.body), "plate faint");
  return drawing;
}

Points glyph_places(const Drawing& drawing, const Grid& grid) {
  const auto count = [&](int axis) {
    return std::max(2, static_cast<int>((grid.box.high[axis] - grid.box.low[axis]) * drawing.scale() / glyph_spacing));
  };
  Points places;
  for (int j = 0; j < count(1); ++j)
    for (int i = 0; i < count(0); ++i)
      if (const Vec2 place = grid.node((i + 0.5) / count(0) * (grid.nx - 1), (j + 0.5) / count(1) * (grid.ny - 1));
          grid.covers(place))
        places.push_back(place);
  return places;
}

/// The size that fills the space between two glyphs. The few that are larger are cut to it.
double full_size(std::vector<double> sizes) {
  if (sizes.empty()) return 1;
  std::ranges::sort(sizes);
  return std::max({sizes[sizes.size() * 9 / 10], 1e-3 * sizes.back(), 1e-100});
}

}  // namespace

Figure cross_figure(const model::Model& model, const model::Connections& connections, const Grid& grid) {
  const bool is_slab = grid.body.kind == model::BodyKind::slab;
  Drawing drawing = glyph_drawing(model, grid);
  const Points places = glyph_places(drawing, grid);
  std::vector<std::array<double, 3>> circles;  // Mohr's: centre, radius and angle
  std::vector<double> sizes;
  for (const Vec2& place : places) {
    const double x = grid.at(is_slab ? "mx" : "sx", place);
    const double y = grid.at(is_slab ? "my" : "sz", place);
    const double xy = grid.at(is_slab ? "mxy" : "sxz", place);
    circles.push_back({(x + y) / 2, std::hypot((x - y) / 2, xy), std::atan2(2 * xy, x - y) / 2});
    sizes.push_back(std::abs(circles.back()[0]) + circles.back()[1]);
  }
  const double full = full_size(sizes);
  Path positive;
  Path negative;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto [centre, radius, angle] = circles[i];
    const Vec2 at = drawing.at(grid.body, places[i]);
    Vec2 direction(std::cos(angle), -std::sin(angle));
    for (const double value : {centre + radius, centre - radius}) {
      const double arm = 0.5 * glyph_spacing * std::abs(value) / std::max(full, sizes[i]);
      if (arm > 0.25) (value > 0 ? positive : negative).add({at - arm * direction, at + arm * direction});
      direction = left_of(direction);
    }
  }
  drawing.draw(positive, "positive");
  drawing.draw(negative, "negative");
  draw_details(drawing, connections, grid.body);
  return drawing.finish(
      fmt::format("{}, principal {}. Full length: {} or more.", model::body_title(model, grid.body),
                  is_slab ? "moments: blue sagging, red hogging" : "stresses: blue tension, red compression",
                  drawing.units.amount(full, dimension_of(is_slab ? "m1" : "s1"))));
}

Figure flow_figure(const model::Model& model, const model::Connections& connections, const Grid& grid) {
  Drawing drawing = glyph_drawing(model, grid);
  const Points places = glyph_places(drawing, grid);
  Points flows;
  std::vector<double> sizes;
  for (const Vec2& place : places) {
    // Downward load travels against q.
    flows.emplace_back(-grid.at("qx", place), grid.at("qy", place));
    sizes.push_back(flows.back().norm());
  }
  const double full = full_size(sizes);
  Path arrows;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Vec2 at = drawing.at(grid.body, places[i]);
    const Vec2 half = 0.46 * glyph_spacing / std::max(full, sizes[i]) * flows[i];
    arrows.add_arrow(at - half, at + half, 3.5);
  }
  drawing.draw(arrows, "flow");
  draw_details(drawing, connections, grid.body);
  return drawing.finish(fmt::format("{}, the path of the load: shear forces. Full length: {} or more.",
                                    model::body_title(model, grid.body),
                                    drawing.units.amount(full, Dimension::line_force)));
}

Figure disc_figure(const model::Model& model, const std::vector<Disc>& discs, const std::vector<model::BodyRef>& slabs,
                   const std::string& caption) {
  std::vector<Vec3> extent;
  for (const model::BodyRef slab : slabs) std::ranges::copy(extent_of(model, slab), std::back_inserter(extent));
  double largest = 1e-100;
  for (const Disc& disc : discs) {
    extent.push_back(disc.at);
    largest = std::max(largest, std::abs(disc.value));
  }
  const bool is_crowded = discs.size() > 49;
  Drawing drawing(
      model, View::onto(model::BodyKind::slab), extent,
      {.margin = 26, .least_width = is_crowded ? full_width : half_width, .most_height = is_crowded ? 480.0 : 290.0});
  drawing.draw_axes();
  for (const model::BodyRef slab : slabs) drawing.draw(drawing.outline(slab), "plate");
  draw_grid_lines(drawing, View::onto(model::BodyKind::slab).bounds(extent));
  std::vector<Disc> shown = discs;
  std::ranges::stable_sort(shown, std::greater{}, [](const Disc& disc) { return std::abs(disc.value); });
  shown.resize(std::min<std::size_t>(shown.size(), 3000));
  double gap = 40;
  for (std::size_t i = 0; i < shown.size(); i += stride_for(shown.size(), 100))
    for (const Disc& other : shown)
      if (const double distance = (drawing.at(shown[i].at) - drawing.at(other.at)).norm(); distance > 4)
        gap = std::min(gap, distance);
  Path positive;
  Path negative;
  for (int count = 0; const Disc& disc : shown) {
    const double radius = std::max(0.8, std::max(0.28 * gap, 2.5) * std::sqrt(std::abs(disc.value) / largest));
    (disc.value < 0 ? negative : positive).add_circle(drawing.at(disc.at), radius);
    if (++count <= (shown.size() > 200 ? 5 : 200))
      drawing.label(drawing.at(disc.at) + Vec2(0, radius - 3), rounded(disc.value, largest), "small", Vec2(0, 1));
  }
  drawing.draw(positive, "positive area");
  drawing.draw(negative, "negative area");
  return drawing.finish(caption);
}

}  // namespace socle::figure
