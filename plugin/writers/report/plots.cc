// Figures of piles and of load paths.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/chart.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace socle::report {
namespace {

/// A value of each point down each pile, in the order of the largest magnitude along it, or of that at the head.
std::vector<figure::Chart::Curve> pile_curves(const model::Model& model, const Piece& piles, bool by_head,
                                              const std::function<double(std::size_t)>& value) {
  std::map<std::array<double, 2>, figure::Points> shafts;
  for (std::size_t i = 0; i < piles.points.size(); ++i)
    shafts[{piles.points[i].x(), piles.points[i].y()}].emplace_back(value(i), piles.points[i].z());
  std::vector<figure::Chart::Curve> curves;
  for (auto& [at, points] : shafts) {
    const double head = points.front().y();
    for (Vec2& point : points) point.y() -= head;
    curves.push_back({"pile at " + place_text(model, Vec3(at[0], at[1], head)), points});
  }
  std::ranges::stable_sort(curves, {}, [by_head](const auto& curve) {
    return by_head ? curve.points.front().x()
                   : std::ranges::max(curve.points, {}, [](const Vec2& at) { return at.x(); }).x();
  });
  return curves;
}

void add_pile_charts(const model::Model& model, const Piece& piles, std::vector<figure::Figure>& drawn) {
  const Units units(model.units);
  const auto add = [&](const char* title, const char* label, Dimension dimension, bool by_head, const auto& value) {
    const std::vector<figure::Chart::Curve> curves = pile_curves(model, piles, by_head, value);
    figure::Chart chart{
        units.label(label, dimension), units.label("below the head", Dimension::length), {curves.back()}};
    if (curves.size() > 1) chart.curves.push_back(curves.front());
    drawn.push_back(chart.figure(
        curves.size() > 1
            ? fmt::format("{} down the piles with the greatest and the least {}.", title, by_head ? "load" : "of it")
            : fmt::format("{} down the pile.", title)));
  };
  const auto of = [&piles](const char* field) {
    return [&values = piles.fields.at(field).values](std::size_t i) { return values[i]; };
  };
  add("Force", "axial force", Dimension::force, true, of("axial_force"));
  if (!piles.fields.contains("moment")) return;
  const auto largest = [&piles](const char* field) {
    return std::abs(std::ranges::max(piles.fields.at(field).values, {}, [](double value) { return std::abs(value); }));
  };
  if (largest("moment") <= 1e-6 * largest("axial_force") * largest("diameter")) return;
  add("Shear", "shear", Dimension::force, false, of("shear_force"));
  add("Bending moment", "moment", Dimension::moment, false, of("moment"));
  add("Deflection", "horizontal displacement", Dimension::length, false,
      [moved = of("displacement")](std::size_t i) { return std::hypot(moved(3 * i), moved(3 * i + 1)); });
}

}  // namespace

std::vector<figure::Figure> bearing_figures(const model::Model& model, const std::vector<Row>& rows,
                                            const Piece& piles) {
  const Units units(model.units);
  std::vector<figure::Disc> heads;
  for (const auto& [place, values] : rows)
    if (place.group == "piles" && place.at) heads.push_back({*place.at, values.find("force")->value});
  std::vector<figure::Figure> drawn;
  std::vector<model::BodyRef> rafts;
  for (int i = 0; i < std::ssize(model.slabs); ++i)
    if (std::ranges::any_of(
            heads, [&](const figure::Disc& head) { return std::abs(head.at.z() - model.slabs[i].z) <= model.reach(); }))
      rafts.push_back({model::BodyKind::slab, i});
  if (heads.size() > 1)
    drawn.push_back(figure::disc_figure(
        model, heads, rafts, units.label("Pile forces at the head", Dimension::force) + ". Blue is compression."));
  if (piles.fields.contains("axial_force") && !piles.points.empty()) add_pile_charts(model, piles, drawn);
  return drawn;
}

std::vector<figure::Figure> path_figures(const model::Model& model, int analysis, const AnalysisResult& result) {
  if (result.path.empty()) return {};
  std::vector<figure::Figure> drawn;
  const std::optional<model::ProbeQuantity>& until = model.analyses[analysis].until;
  for (int probe = 0; probe < std::ssize(result.path.back().probes); ++probe) {
    const bool leads = until && until->probe == probe;
    if (!leads && (drawn.size() >= 3 || (model.probes[probe].hidden && !drawn.empty()))) continue;
    const auto curve = [&](const std::vector<PathPoint>& path, const std::string& quantity) {
      figure::Points points;
      if (&path == &result.path) points.emplace_back(0, 0);
      for (const PathPoint& point : path)
        if (probe < std::ssize(point.probes) && point.probes[probe].find(quantity) != nullptr)
          points.emplace_back(point.probes[probe].find(quantity)->value, point.load_factor.value);
      return points;
    };
    const auto reach = [&](const std::string& quantity) {
      double largest = 0;
      for (const Vec2& point : curve(result.path, quantity)) largest = std::max(largest, std::abs(point.x()));
      return largest;
    };
    std::vector<std::string> quantities{"ux", "uy", "uz"};
    std::ranges::stable_sort(quantities, std::greater{}, reach);
    if (leads && dimension_of(until->quantity) != Dimension::length) quantities = {until->quantity};
    const double largest = reach(quantities.front());
    if (largest <= (leads ? 0 : 1e-12 * model.size)) continue;
    figure::Chart chart{
        Units(model.units).label(quantities.size() > 1 ? "displacement" : quantities[0], dimension_of(quantities[0])),
        "load factor"};
    for (const std::string& quantity : quantities)
      if (reach(quantity) > 1e-3 * largest) chart.curves.push_back({quantity, curve(result.path, quantity)});
    for (const Vec2& point : curve(result.limit_points, quantities.front()))
      chart.marks.push_back({rounded(point.y()), point});
    drawn.push_back(chart.figure(fmt::format("Load path of \"{}\"{}.", model.probes[probe].name,
                                             chart.marks.empty() ? "" : ", with its limit points")));
  }
  return drawn;
}

}  // namespace socle::report
