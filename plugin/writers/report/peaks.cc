// The peaks of slabs and walls, and the punching forces of equal floors.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

namespace socle::report {
namespace {

/// Each with the sides on which it matters: + for the greatest value and - for the least.
std::vector<std::pair<std::string, std::string_view>> listed_peaks(model::BodyKind kind) {
  if (kind == model::BodyKind::wall) return {{"sx", "+-"}, {"sz", "+-"}, {"sxz", "+-"}, {"mx", "+-"}, {"mz", "+-"}};
  return {{"uz", "+-"}, {"mx_bottom", "+"}, {"my_bottom", "+"}, {"mx_top", "-"}, {"my_top", "-"},
          {"qx", "+-"}, {"qy", "+-"},       {"nx", "+-"},       {"ny", "+-"},    {"soil_pressure", "+-"}};
}

/// Beside the stresses of bending, those of the membrane may be next to nothing, and the other way round.
bool is_noticeable(const FieldPeaks& field, const Extreme& peak) {
  const double looseness = field.quantity.starts_with('q') || field.quantity.starts_with("soil") ? shear_looseness : 1;
  return std::abs(peak.value.value) > 0.01 * peak.value.scale / looseness;
}

void add_body_rows(const model::Model& model, const BodyPeaks& body, Table& table) {
  const Units units(model.units);
  std::string title = body.name;
  for (const auto& [quantity, sides] : listed_peaks(body.kind)) {
    const FieldPeaks* at_point = body.find(quantity);
    const FieldPeaks* mean = body.find(quantity + "_mean");
    for (const char side : at_point != nullptr ? sides : "") {
      const Extreme& peak = side == '+' ? at_point->max : at_point->min;
      const Extreme* averaged = mean == nullptr ? nullptr : side == '+' ? &mean->max : &mean->min;
      const Extreme& governing = std::isfinite(peak.value.value) || averaged == nullptr ? peak : *averaged;
      if (!is_noticeable(*at_point, governing)) continue;
      const double size = std::abs(governing.value.value);
      table.rows.push_back(
          {std::exchange(title, ""),
           units.label(fmt::format("{} {}", side == '+' ? "greatest" : "least", quantity), dimension_of(quantity)),
           std::isfinite(peak.value.value) ? rounded(peak.value.value, size)
           : side == '+'                   ? "∞"
                                           : "−∞",
           averaged == nullptr ? "" : rounded(averaged->value.value, size), error_text(governing.value),
           site_text(model, governing.at), model.analyses[governing.analysis].name});
    }
  }
}

double greatest_moment(const BodyPeaks& body) {
  const FieldPeaks* field = body.find(body.kind == model::BodyKind::slab ? "mx_mean" : "sz_mean");
  return field == nullptr ? 0 : field->max.value.scale;
}

/// Of the punching rows of some slabs, that with the greatest force at each place in plan.
std::vector<const Row*> greatest_at_each_column(const model::Model& model, const std::vector<model::BodyRef>& slabs,
                                                const std::vector<Row>& rows) {
  std::set<std::string> names;
  for (const model::BodyRef slab : slabs) names.insert(model::body_name(model, slab));
  std::map<std::array<long, 2>, const Row*> by_place;
  for (const Row& row : rows) {
    const Value* force = row.values.find("force");
    if (row.place.list != "punching" || force == nullptr || !names.contains(row.place.name)) continue;
    const Vec3 place = *row.place.at / (100 * model.reach());
    const Row*& known = by_place[{std::lround(place.x()), std::lround(place.y())}];
    if (known == nullptr || std::abs(force->value) > std::abs(known->values.find("force")->value)) known = &row;
  }
  std::vector<const Row*> greatest;
  greatest.reserve(by_place.size());
  for (const auto& [place, row] : by_place) greatest.push_back(row);
  return greatest;
}

}  // namespace

std::string infinity_remark(const model::Model& model) {
  std::set<double> diameters;
  for (const model::Slab& slab : model.slabs) diameters.insert(slab.averaging.value_or(2 * slab.thickness));
  for (const model::Wall& wall : model.walls) diameters.insert(wall.averaging.value_or(2 * wall.thickness));
  std::string across = Units(model.units).amount(*diameters.rbegin(), Dimension::length);
  if (diameters.size() > 1) across = fmt::format("{} to {}", rounded(*diameters.begin()), across);
  return fmt::format(
      "∞: theory makes the value infinite there, as at a point force, a sharp inner corner or the edge of a raft. "
      "Its mean over a disc {} across governs instead; the key averaging sets that size. A displacement is "
      "infinite only under a point load in the plane, and has no mean.",
      across);
}

std::string peak_table(const model::Model& model, const std::vector<BodyPeaks>& peaks, bool is_envelope) {
  std::vector<const BodyPeaks*> bodies;
  for (const BodyPeaks& body : peaks)
    if (body.kind == model::BodyKind::slab || body.kind == model::BodyKind::wall) bodies.push_back(&body);
  // Of many, the floors and walls go before the footings, and the most stressed first.
  if (bodies.size() > 4)
    std::ranges::stable_sort(bodies, std::greater{}, [](const BodyPeaks* body) {
      return std::pair(body->find("soil_pressure") == nullptr, greatest_moment(*body));
    });
  Table table{"Peaks in slabs and walls",
              {{""}, {"result"}, {"at a point", true}, {"mean", true}, {"error", true}, {"where"}, {"governed by"}}};
  for (const BodyPeaks* body : bodies) add_body_rows(model, *body, table);
  if (table.rows.empty()) return "";
  if (!is_envelope) {
    table.columns.pop_back();
    for (std::vector<std::string>& row : table.rows) row.pop_back();
  }
  return table.html() +
         note("The error and the place are those of the value at a point or, where that is infinite, of its mean.");
}

std::string punching_envelopes(const model::Model& model, const model::Connections& connections,
                               const std::vector<Row>& rows, std::vector<figure::Figure>& plans) {
  const Units units(model.units);
  std::string html;
  int drawn = 0;
  for (const std::vector<model::BodyRef>& slabs : floor_groups(model, connections)) {
    std::vector<const Row*> greatest = greatest_at_each_column(model, slabs, rows);
    if (greatest.size() < 2 || ++drawn > 6) continue;
    const std::string subject = figure::subject_of(model, slabs);
    std::vector<figure::Disc> discs;
    discs.reserve(greatest.size());
    for (const Row* row : greatest) discs.push_back({*row->place.at, row->values.find("force")->value});
    plans.push_back(figure::disc_figure(
        model, discs, {slabs.front()},
        fmt::format("{}, {}. Blue pushes up.", subject,
                    units.label(slabs.size() > 1 ? "greatest punching force" : "punching force", Dimension::force))));
    if (slabs.size() == 1) continue;
    const auto size = [](const Row* row) { return std::abs(row->values.find("force")->value); };
    const double largest = size(std::ranges::max(greatest, {}, size));
    if (greatest.size() > 30) std::ranges::stable_sort(greatest, std::greater{}, size);
    Table table{"Greatest punching force at each column of " + subject,
                {{"column"},
                 {"where it is greatest"},
                 {"force", true, units.of(Dimension::force)},
                 {"error", true},
                 {"perimeter", true, units.of(Dimension::length)},
                 {"stress", true, units.of(Dimension::stress)}}};
    for (const Row* row : std::span(greatest).first(std::min<std::size_t>(greatest.size(), 30))) {
      const Value& force = *row->values.find("force");
      const double stress = row->values.find("stress")->value;
      table.rows.push_back(
          {row->place.of, site_text(model, *row->place.at), rounded(force.value, largest), error_text(force),
           force.value == 0 ? "" : rounded(force.value / row->values.find("shear")->value), rounded(stress)});
    }
    table.left_out = greatest.size() - table.rows.size();
    html += table.html();
  }
  return html;
}

}  // namespace socle::report
