// The forces in members, as tables.
#include <fmt/format.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/spans.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::report {
namespace {

enum Force : int { axial, shear_y, shear_z, torque, moment_y, moment_z };
constexpr std::size_t most_listed = 40;

/// The least and the greatest of some values.
struct Range {
  double low = model::rigid, high = -model::rigid;

  void include(double value) { *this = {std::min(low, value), std::max(high, value)}; }
  [[nodiscard]] double largest() const { return -low > high ? low : high; }
  [[nodiscard]] double size() const { return std::abs(largest()); }
};

std::string extreme_force_table(const model::Model& model, const std::vector<BodyPeaks>& peaks) {
  const std::vector<std::pair<std::string, int>> columns{{"N", 1},  {"N", -1},  {"Vy", 0}, {"Vz", 0}, {"T", 0},
                                                         {"My", 1}, {"My", -1}, {"Mz", 1}, {"Mz", -1}};
  const auto value_of = [](const BodyPeaks& body, const auto& column) -> const Value& {
    const FieldPeaks& field = *body.find(column.first);
    return column.second > 0 || (column.second == 0 && field.max.value.value >= -field.min.value.value)
               ? field.max.value
               : field.min.value;
  };
  std::vector<const BodyPeaks*> members;
  std::map<Dimension, double> largest;
  for (const BodyPeaks& body : peaks) {
    if (body.kind != model::BodyKind::member || body.find("N") == nullptr) continue;
    members.push_back(&body);
    for (const auto& column : columns) {
      double& size = largest[dimension_of(column.first)];
      size = std::max({size, std::abs(value_of(body, column).value), 1e-2 * value_of(body, column).scale, 1e-100});
    }
  }
  const auto weight = [&](const BodyPeaks* body) {
    double most = 0;
    for (const auto& column : columns)
      most = std::max(most, std::abs(value_of(*body, column).value) / largest[dimension_of(column.first)]);
    return most;
  };
  Table table{members.size() > most_listed ? "Extreme forces in members: the largest" : "Extreme forces in members",
              {{""}},
              {},
              {"largest error"}};
  if (members.size() > most_listed) {
    std::vector<std::pair<double, const BodyPeaks*>> ranked;
    ranked.reserve(members.size());
    for (const BodyPeaks* body : members) ranked.emplace_back(-weight(body), body);
    std::ranges::sort(ranked);
    table.left_out = members.size() - most_listed;
    members.resize(most_listed);
    for (std::size_t i = 0; i < most_listed; ++i) members[i] = ranked[i].second;
  }
  for (const BodyPeaks* body : members) table.rows.push_back({body->name});
  for (const auto& column : columns) {
    const Dimension dimension = dimension_of(column.first);
    const auto shows = [&](const BodyPeaks* body) {
      return std::abs(value_of(*body, column).value) > 1e-4 * largest[dimension];
    };
    if (std::ranges::none_of(members, shows)) continue;
    table.columns.push_back({column.first + (column.second > 0   ? " max"
                                             : column.second < 0 ? " min"
                                                                 : ""),
                             true, Units(model.units).of(dimension)});
    Value worst;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Value& value = value_of(*members[i], column);
      table.rows[i].push_back(rounded(value.value, std::max(0.1 * largest[dimension], std::abs(value.value))));
      if (value.error > worst.error) worst = value;
    }
    table.foot.push_back(error_text(worst));
  }
  return table.columns.size() > 1 ? table.html() : "";
}

class SpanTables {
 public:
  SpanTables(const model::Model& model, const model::Connections& connections,
             const std::vector<const Snapshot*>& states)
      : model_(model), units_(model.units), spans_(model::spans_of(model, connections)), states_(states) {}

  [[nodiscard]] std::string columns() const {
    struct Storey {
      int count = 0;
      Range axial, shear, moment;
      int most_compressed = 0, most_bent = 0;
    };
    std::map<std::array<long, 2>, Storey, std::greater<>> storeys;
    double largest = 0;
    for (int i = 0; i < std::ssize(spans_); ++i) {
      if (!spans_[i].is_column) continue;
      const auto [foot, head] = std::minmax({key_of(end_of(i, 0).z()), key_of(end_of(i, 1).z())});
      Storey& storey = storeys[{foot, head}];
      ++storey.count;
      const Range axial_force = along(i, axial);
      const Range moment = along(i, along(i, moment_y).size() >= along(i, moment_z).size() ? moment_y : moment_z);
      if (axial_force.low < storey.axial.low - 1e-9 * axial_force.size()) storey.most_compressed = i;
      if (storey.count == 1 || moment.size() > (1 + 1e-9) * storey.moment.size()) storey.most_bent = i;
      for (const double value : {axial_force.low, axial_force.high}) storey.axial.include(value);
      storey.moment.include(moment.size());
      for (const Force shear : {shear_y, shear_z}) storey.shear.include(along(i, shear).size());
      largest = std::max(largest, axial_force.size());
    }
    if (storeys.size() == 1 && storeys.begin()->second.count == 1) return "";
    const std::string force = units_.of(Dimension::force);
    Table table{"Columns by storey",
                {{"z"},
                 {"count", true},
                 {"N min", true, force},
                 {"in"},
                 {"N max", true, force},
                 {"|V|", true, force},
                 {"|M|", true, units_.of(Dimension::moment)},
                 {"in"}}};
    for (const auto& [levels, storey] : storeys) {
      const auto [foot, head] = std::minmax({end_of(storey.most_bent, 0).z(), end_of(storey.most_bent, 1).z()});
      table.rows.push_back({fmt::format("{}\u00a0to\u00a0{}", rounded(foot), rounded(head)),
                            std::to_string(storey.count), rounded(storey.axial.low, largest),
                            title_of(storey.most_compressed), rounded(storey.axial.high, largest),
                            rounded(storey.shear.high, std::max(storey.shear.high, 1e-2 * largest)),
                            rounded(storey.moment.high, std::max(storey.moment.high, 1e-2 * largest * (head - foot))),
                            title_of(storey.most_bent)});
    }
    return table.html();
  }

  /// Those that lie above each other share a row.
  [[nodiscard]] std::string beams() const {
    std::vector<Beam> beams = stacked_beams();
    double moment = 0;
    double shear = 0;
    for (const Beam& beam : beams) {
      moment = std::max(moment, beam.size());
      shear = std::max({shear, beam.shears[0].size(), beam.shears[1].size()});
    }
    if (moment <= 1e-9 * shear * model_.size || moment == 0) return "";
    const std::string moments = units_.of(Dimension::moment);
    const std::string forces = units_.of(Dimension::force);
    Table table{beams.size() > most_listed ? "Beams: those with the largest moments" : "Beams",
                {{"span"},
                 {"floors", true},
                 {"My, first face", true, moments},
                 {"My max", true, moments},
                 {"My, last face", true, moments},
                 {"Vz, first face", true, forces},
                 {"Vz, last face", true, forces}}};
    if (beams.size() > most_listed) {
      std::ranges::stable_sort(beams, std::greater{}, &Beam::size);
      table.left_out = beams.size() - most_listed;
      beams.resize(most_listed);
    }
    const auto both = [moment](const Range& range) {
      const bool reverses = std::min(-range.low, range.high) > 1e-2 * moment;
      return reverses ? fmt::format("{} / {}", rounded(range.low, moment), rounded(range.high, moment))
                      : rounded(range.largest(), moment);
    };
    for (const Beam& beam : beams)
      table.rows.push_back({fmt::format("{} to {}", title_of(beam.span), plan_text(end_of(beam.span, 1))),
                            std::to_string(beam.count), both(beam.moments[0]), rounded(beam.sagging, moment),
                            both(beam.moments[1]), rounded(beam.shears[0].largest(), shear),
                            rounded(beam.shears[1].largest(), shear)});
    return table.html() + note(
                              "A face is that of the column or rigid joint at the end of a span, or else the end "
                              "itself. Of beams that lie "
                              "above each other, the table gives the extremes. A rib's forces are its own, without the "
                              "slab. The errors "
                              "are about those of the extreme forces.");
  }

 private:
  struct Beam {
    int span = 0, count = 0;
    std::array<Range, 2> moments, shears;
    double sagging = -model::rigid;

    [[nodiscard]] double size() const { return std::max({moments[0].size(), moments[1].size(), std::abs(sagging)}); }
  };

  [[nodiscard]] std::vector<Beam> stacked_beams() const {
    std::vector<Beam> beams;
    std::map<std::array<long, 4>, std::size_t> by_place;
    for (int i = 0; i < std::ssize(spans_); ++i) {
      if (spans_[i].is_column) continue;
      const auto [entry, is_new] = by_place.try_emplace(
          {key_of(end_of(i, 0).x()), key_of(end_of(i, 0).y()), key_of(end_of(i, 1).x()), key_of(end_of(i, 1).y())},
          beams.size());
      Beam& beam = is_new ? beams.emplace_back(Beam{i}) : beams[entry->second];
      ++beam.count;
      beam.sagging = std::max(beam.sagging, along(i, moment_y).high);
      for (const Snapshot* state : states_)
        for (const int end : {0, 1}) {
          beam.moments[end].include(state->spans[i].faces[end][moment_y]);
          beam.shears[end].include(state->spans[i].faces[end][shear_z]);
        }
    }
    return beams;
  }

  [[nodiscard]] Range along(int span, Force force) const {
    Range range;
    for (const Snapshot* state : states_)
      for (const double value : {state->spans[span].min[force], state->spans[span].max[force]}) range.include(value);
    return range;
  }
  [[nodiscard]] Vec3 end_of(int span, int end) const {
    return model_.members[spans_[span].member].axis.point(spans_[span].ends[end]);
  }
  [[nodiscard]] long key_of(double coordinate) const { return std::lround(coordinate / (100 * model_.reach())); }
  /// Without its level.
  [[nodiscard]] std::string plan_text(const Vec3& at) const {
    const std::string text = site_text(model_, at);
    return text.substr(0, text.rfind(',')) + (model_.grid_lines.empty() ? "]" : "");
  }
  [[nodiscard]] std::string title_of(int span) const {
    return fmt::format("{}, {}", model_.members[spans_[span].member].name, plan_text(end_of(span, 0)));
  }

  const model::Model& model_;
  Units units_;
  std::vector<model::Span> spans_;
  const std::vector<const Snapshot*>& states_;
};

}  // namespace

std::string member_tables(const model::Model& model, const model::Connections& connections,
                          const std::vector<BodyPeaks>& peaks, const std::vector<const Snapshot*>& states) {
  if (std::ranges::any_of(states, [](const Snapshot* state) { return state->spans.empty(); })) return "";
  const SpanTables spans(model, connections, states);
  return extreme_force_table(model, peaks) + spans.columns() + spans.beams();
}

}  // namespace socle::report
