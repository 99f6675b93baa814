// The checks by hand that need no input: total loads, column forces and the settlement of rafts.
#include <fmt/format.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/verification/checks/load_takedown.h>
#include <socle/verification/checks/raft_settlement.h>

#include <algorithm>
#include <cmath>

namespace socle::report {
namespace {

std::string ratio_text(double model, double hand) { return hand == 0 ? "" : fmt::format("{:.2f}", model / hand); }

/// Of the analyses with the greatest downward load, the one with the least sideways load; -1 if none has any.
int heaviest_analysis(const Results& results) {
  const auto weight = [](const AnalysisResult& result) {
    const Vec3& load = result.state.applied.force;
    return has_state(result) && result.load_factor.value == 1 ? -load.z() - 5 * load.head<2>().norm() : 0;
  };
  const auto heaviest = std::ranges::max_element(results.analyses, {}, weight);
  return heaviest != results.analyses.end() && weight(*heaviest) > 0
             ? static_cast<int>(heaviest - results.analyses.begin())
             : -1;
}

std::string total_table(const model::Model& model, const model::Connections& connections, const AnalysisResult& result,
                        const model::Loading& loading) {
  const std::string force = Units(model.units).of(Dimension::force);
  const double hand = -checks::vertical_load(model, connections, loading);
  const double carried = total_reaction(result.state).force.z();
  return Table{"",
               {{""}, {"by hand", true, force}, {"reactions", true, force}, {"ratio", true}},
               {{"total downward load, from areas, lengths and unit weights", rounded(hand, hand),
                 rounded(carried, hand), fmt::format("{:.3f}", carried / hand)}}}
      .html();
}

std::optional<double> force_at_foot(const model::Model& model, const std::vector<model::Span>& spans,
                                    const Snapshot& state, const checks::ColumnLoad& column) {
  if (column.span >= 0) {
    const model::Span& span = spans[column.span];
    const bool rises = model.members[span.member].axis.point(span.ends[1]).z() > column.at.z();
    return -state.spans[column.span].faces[rises ? 0 : 1][0];
  }
  const auto reaction = state.reactions.find(model.supports[column.support].name);
  if (reaction == state.reactions.end()) return {};
  const auto each = reaction->second.parts.find("each");
  if (each == reaction->second.parts.end()) return reaction->second.total.force.z();
  for (const ReactionPart& part : each->second)
    if ((part.place - column.at).norm() <= 10 * model.reach()) return part.wrench.force.z();
  return {};
}

std::string column_table(const model::Model& model, const model::Connections& connections, const Snapshot& state,
                         const model::Loading& loading) {
  const Units units(model.units);
  const std::string force = units.of(Dimension::force);
  const std::vector<model::Span> spans = model::spans_of(model, connections);
  if (spans.size() != state.spans.size()) return "";
  std::vector<checks::ColumnLoad> columns = checks::take_down(model, connections, spans, loading);
  if (columns.empty()) return "";
  const double largest = std::ranges::max(columns, {}, &checks::ColumnLoad::force).force;
  if (columns.size() > Table::most_rows) std::ranges::stable_sort(columns, std::greater{}, &checks::ColumnLoad::force);
  Table table{"Columns beside their tributary areas",
              {{"column"},
               {"foot"},
               {"floors", true},
               {"area of a floor", true, units.of(Dimension::area)},
               {"by hand", true, force},
               {"model", true, force},
               {"ratio", true}}};
  std::array<double, 2> sums{};
  for (const checks::ColumnLoad& column : columns) {
    const std::optional<double> found = force_at_foot(model, spans, state, column);
    if (!found) continue;
    const double area = column.area / std::max(1, column.floors);
    table.rows.push_back(
        {column.span >= 0 ? model.members[spans[column.span].member].name : model.supports[column.support].name,
         site_text(model, column.at), std::to_string(column.floors), rounded(area, 10 * area),
         rounded(column.force, largest), rounded(*found, largest), ratio_text(*found, column.force)});
    sums = {sums[0] + column.force, sums[1] + *found};
  }
  table.foot = {"all", "", "", "", rounded(sums[0], largest), rounded(sums[1], largest), ratio_text(sums[1], sums[0])};
  return table.html() + note(
                            "By hand, each part of a floor goes to the nearest column, wall or held edge. A continuous "
                            "floor gives its first inner columns about 1.1 to 1.3 times that, and its outer ones less. "
                            "Beams, a stiff core and uneven settlement move load further.");
}

std::string raft_table(const model::Model& model, const Snapshot& state) {
  struct Raft {
    int slab;
    double settlement;
    bool has_piles;
  };
  std::map<int, double> forces;
  std::vector<Raft> rafts;
  for (int i = 0; i < std::ssize(model.slabs); ++i) {
    const auto record = std::ranges::find(state.records, "slabs/" + model.slabs[i].name, &Record::path);
    if (!model.slabs[i].soil || model.slabs[i].copy > 0 || record == state.records.end()) continue;
    const Value* on_piles = record->values.find("pile_force");
    forces[i] = record->values.find("soil_force")->value + (on_piles != nullptr ? on_piles->value : 0);
    rafts.push_back({i, record->values.find("mean_settlement")->value, on_piles != nullptr});
  }
  const Units units(model.units);
  Table table{"Rafts beside the closed form",
              {{"raft"},
               {"load", true, units.of(Dimension::force)},
               {"settlement by hand", true, units.of(Dimension::length)},
               {"mean in the model", true, units.of(Dimension::length)},
               {"ratio", true}}};
  // Each of them takes an integral for every neighbour.
  const std::size_t most = std::max<std::size_t>(1, 150 / std::max<std::size_t>(1, rafts.size()));
  if (rafts.size() > most) std::ranges::stable_sort(rafts, std::greater{}, &Raft::settlement);
  for (const auto& [slab, settlement, has_piles] : rafts) {
    if (table.rows.size() == most) {
      ++table.left_out;
      continue;
    }
    const bool is_buried = model.slabs[slab].z < model.soils[*model.slabs[slab].soil].z - model.reach();
    const double hand = checks::raft_settlement(model, slab, forces);
    table.rows.push_back({model.slabs[slab].name + (has_piles ? ", by hand without its piles" : "") +
                              (is_buried ? ", by hand without the soil above it" : ""),
                          rounded(forces[slab]), rounded(hand), rounded(settlement), ratio_text(settlement, hand)});
  }
  if (table.rows.empty()) return "";
  return table.html() +
         note(
             "By hand, a raft on springs settles by its mean pressure over their modulus. On a continuum it "
             "is a rectangle of the same area under a uniform pressure, read at 0.37 of its sides from the "
             "middle, where limp and rigid rafts settle alike; neighbouring rafts add their share.");
}

}  // namespace

std::string hand_sums(const model::Model& model, const model::Connections& connections, const Results& results) {
  const int heaviest = heaviest_analysis(results);
  if (heaviest < 0) return "";
  const AnalysisResult& result = results.analyses[heaviest];
  const model::Loading& loading = model.analyses[heaviest].loads;
  std::string html =
      element("p", fmt::format("These sums take only the input, and are set beside analysis \"{}\". They show a "
                               "gross mistake, and have no verdict.",
                               result.name));
  try {
    html += total_table(model, connections, result, loading);
    html += column_table(model, connections, result.state, loading);
  } catch (const InputError& error) {
    html += note(fmt::format("The loads cannot be summed by hand: {}.", error.what()));
  }
  return html + raft_table(model, result.state);
}

}  // namespace socle::report
