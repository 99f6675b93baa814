// What shows that the numbers can be trusted: equilibrium, hand checks, expected values and error estimates.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/chart.h>
#include <socle/plugin/writers/markup.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/analyses/accuracy.h>
#include <socle/verification/closed_forms/column.h>

#include <algorithm>
#include <cmath>

namespace socle::report {
namespace {

std::string share_text(double share) { return share < 1e-10 ? "< 1e-10" : fmt::format("{:.1e}", share); }

double number_in(const Values& values, std::string_view name) { return values.find(name)->value; }

figure::Figure criterion_chart(const model::ColumnCheck& check, const CheckResult& result, bool is_linear) {
  const double mu = number_in(result.working, "mu");
  const double root = hand::buckling_root(mu);
  figure::Chart chart{"vertical load / critical load", "H"};
  for (const double height : {1.0, 0.75, 0.5, 0.25, 0.0}) {
    figure::Chart::Curve curve{height == 1  ? "force at the top"
                               : height > 0 ? fmt::format("force at {} L", height)
                                            : "uniform load"};
    for (int i = 0; i <= 25; ++i) {
      const double beta = root * std::sqrt(0.03999 * i);
      curve.points.emplace_back(0.03999 * i, (height > 0 ? hand::point_load_response(beta, mu, height)
                                                         : hand::uniform_load_response(beta, mu))
                                                 .criterion());
    }
    chart.curves.push_back(curve);
  }
  const double ratio =
      is_linear ? 0 : std::max(0.0, number_in(result.working, "axial_load")) / number_in(result.hand, "critical_load");
  chart.marks.push_back({fmt::format("{}: H = {}", check.name, rounded(number_in(result.working, "H"))),
                         Vec2(ratio, number_in(result.working, "H"))});
  return chart.figure(
      fmt::format("H of a uniform column with μ = {} and its vertical load on top. The dot is this column, with its "
                  "own sections and loads{}.",
                  rounded(mu), is_linear ? ", in first order" : ""));
}

std::string criterion_working(const model::Model& model, const model::ColumnCheck& check, const CheckResult& result) {
  const Units units(model.units);
  const auto hand = [&](std::string_view name) { return rounded(number_in(result.hand, name)); };
  const auto term = [&](std::string_view name) { return rounded(number_in(result.working, name)); };
  return fmt::format(
      "<p class=\"formula\"><i>μ</i> = <i>EI</i> / (<i>K L</i>) = {0} / ({1} × {2}) = {3}</p>\n"
      "<p class=\"formula\"><i>H</i> = 2 <i>EI w</i><sub>hand</sub> / (<i>M</i><sub>hand</sub> <i>L</i>²) = 2 × {0} × "
      "{4} / ({5} × {2}²) = {6}</p>\n"
      "<p class=\"formula\"><i>w</i><sub>allowable</sub> = <i>H σ L</i>² / (<i>E D</i>) = {6} × {7} × {2}² / ({8} × "
      "{9}) = {10}</p>\n"
      "<p class=\"formula\"><i>w</i> / <i>w</i><sub>allowable</sub> = {11} / {12} = <b>{13}</b></p>\n",
      term("EI"),
      rounded(number_in(result.working, "EI") /
              (number_in(result.working, "mu") * number_in(result.working, "length"))),
      term("length"), term("mu"), hand("top"), hand("base_moment"), term("H"), rounded(check.allowable_stress),
      term("E"), term("depth"), escaped(units.amount(number_in(result.hand, "allowable_top"), Dimension::length)),
      rounded(number_in(result.model, "top")), hand("allowable_top"), rounded(number_in(result.model, "utilisation")));
}

std::string column_check(const model::Model& model, const model::ColumnCheck& check, const CheckResult& result) {
  const model::Analysis& analysis = model.analyses[check.analysis];
  std::string html = element("h3", fmt::format(R"(Check "{}" in analysis "{}": {})", check.name, analysis.name,
                                               result.passed ? "holds" : "DOES NOT HOLD"));
  if (result.model.find("stress_utilisation") == nullptr)
    return html + element("p", "It has no verdict: " + result.message + '.');
  const Units units(model.units);
  Table table{"", {{""}, {"model", true}, {"by hand", true}, {"difference", true}}};
  for (const auto& [name, label] : {std::pair{"top", "deflection of the top w"},
                                    {"base_moment", "moment at the base M"},
                                    {"base_spring", "spring of the base K"},
                                    {"critical_load", "critical vertical load"}}) {
    const Value* own = result.model.find(name);
    const Value* hand = result.hand.find(name);
    table.rows.push_back({units.label(label, dimension_of(name)), own == nullptr ? "" : rounded(own->value),
                          hand == nullptr ? "" : rounded(hand->value),
                          own == nullptr || hand == nullptr || result.working.entries.empty()
                              ? ""
                              : fmt::format("{:.2f} %", 100 * std::abs(own->value / hand->value - 1))});
  }
  html += table.html();
  if (!result.working.entries.empty()) html += criterion_working(model, check, result);
  html += fmt::format(
      "<p class=\"formula\">(<i>M</i> / <i>W</i> + |<i>N</i>| / <i>A</i>) / <i>σ</i> = {} / {} = <b>{}</b></p>\n",
      rounded(number_in(result.model, "stress_utilisation") * check.allowable_stress), rounded(check.allowable_stress),
      rounded(number_in(result.model, "stress_utilisation")));
  if (!result.working.entries.empty())
    html += figures({criterion_chart(check, result, analysis.type == model::AnalysisType::linear)});
  return html;
}

/// The estimated error that is largest beside its scale, and what has it.
WorstError worst_of(const model::Model& model, const AnalysisResult& result) {
  WorstError worst{-1};
  const auto include = [&worst](const Value& value, const auto& name) {
    if (value.error && value.scale > 0 && *value.error / value.scale > worst.error)
      worst = {*value.error / value.scale, name()};
  };
  for (const Row& row : rows_of(model, result.state))
    for (const auto& entry : row.values.entries)
      include(entry.second, [&] { return fmt::format("{} of {}", entry.first, row.place.title()); });
  for (const BodyPeaks& body : result.state.peaks)
    for (const FieldPeaks& field : body.fields)
      for (const Extreme* peak : {&field.max, &field.min})
        include(peak->value, [&] {
          return fmt::format("{} {} of {}", peak == &field.max ? "greatest" : "least", field.quantity, body.name);
        });
  for (const auto& entry : result.state.monitors) include(entry.second, [&] { return entry.first; });
  for (const Value& factor : result.factors) include(factor, [] { return "a buckling factor"; });
  for (const NaturalMode& mode : result.modes) include(mode.frequency, [] { return "a frequency"; });
  for (const PathPoint& point : result.limit_points) include(point.load_factor, [] { return "a limit load"; });
  return worst;
}

}  // namespace

std::string equilibrium_section(const model::Model& model, const Results& results) {
  const Units units(model.units);
  Table table{"", {{"analysis"}, {""}}};
  for (int i = 0; i < 6; ++i)
    table.columns.push_back({std::string(wrench_names[i]), true, units.of(dimension_of(wrench_names[i], true))});
  table.columns.push_back({"misfit", true});
  for (const AnalysisResult& result : results.analyses) {
    if (!has_state(result)) continue;
    const std::array sums{result.state.applied.about(Vec3::Zero()), total_reaction(result.state)};
    double force = sums[0].force.norm();
    if (force < 1e-9 * sums[0].moment.norm() / model.size) force = sums[0].moment.norm() / model.size;
    for (const auto& entry : result.state.reactions) force = std::max(force, entry.second.total.force.norm());
    const double moment = std::max(sums[0].moment.norm(), 1e-2 * force * model.size);
    for (const int side : {0, 1}) {
      std::vector<std::string> cells{side == 0 ? result.name : "", side == 0 ? "loads" : "reactions"};
      for (int i = 0; i < 6; ++i) cells.push_back(rounded(sums[side].component(i), i < 3 ? force : moment));
      cells.push_back(side == 0 ? "" : share_text(imbalance(model, result.state)));
      table.rows.push_back(cells);
    }
  }
  if (table.rows.empty()) return "";
  return table.html() + note(
                            "Sums over the whole structure, with moments about the origin. The misfit is what is left "
                            "of loads plus reactions, relative to the largest of them.");
}

std::string hand_check_section(const model::Model& model, const Results& results) {
  if (model.checks.empty()) return "";
  std::string html = element("p",
                             "Each column is rebuilt as a cantilever, with its own sections and loads, and integrated "
                             "by hand. That method shares no code with the "
                             "elements, and takes only the spring K of the base from the model. By Nguyen Tien Khiem's "
                             "criterion, the bending stress at the base stays "
                             "within the allowable stress σ while the top deflects by no more than H σ L² / (E D). EI "
                             "and the depth D = 2 I / W are those of the base. "
                             "A check holds if both ratios in bold are at most 1.");
  for (const model::ColumnCheck& check : model.checks)
    html += column_check(model, check,
                         *std::ranges::find(results.analyses[check.analysis].checks, check.name, &CheckResult::name));
  return html;
}

std::string expectation_table(const std::vector<Comparison>& comparisons) {
  Table table{"", {{"result"}, {"expected", true}, {"found", true}, {"allowed", true}, {"verdict"}, {"source"}}};
  for (const bool holds : {false, true})
    for (const Comparison& one : comparisons)
      if (one.holds() == holds)
        table.rows.push_back({one.expectation.result, fmt::format("{:.7g}", one.expectation.value),
                              one.found ? fmt::format("{:.7g}", *one.found) : "none",
                              fmt::format("± {:.2g}", one.allowed()), holds ? "holds" : "FAILS",
                              one.expectation.source});
  return table.html();
}

std::string accuracy_section(const model::Model& model, const Results& results, const CrossChecks& cross_checks) {
  Table table{"", {{"analysis"}, {"unknowns", true}, {"largest error", true}, {"in"}}};
  if (!cross_checks.empty()) table.columns.push_back({"other method differs by", true});
  for (const AnalysisResult& result : results.analyses) {
    if (result.failure) continue;
    const WorstError worst = worst_of(model, result);
    table.rows.push_back({result.name, std::to_string(result.unknowns),
                          worst.error < 0 ? "no estimate" : share_text(worst.error),
                          worst.error < 1e-10 ? "" : worst.of});
    if (const auto check = cross_checks.find(result.name); check != cross_checks.end())
      table.rows.back().push_back(check->second.failure ? "no answer" : share_text(check->second.difference.error));
  }
  if (table.rows.empty()) return "";
  const std::string method =
      model.mesh.size ? fmt::format("The input fixes the size of the elements at {}, so they were not refined.",
                                    rounded(*model.mesh.size))
                      : fmt::format(
                            "The elements were refined toward a tolerance of {:g}; a warning says where that was not "
                            "met. An error is estimated from the change since the level of "
                            "refinement before. It is relative to the largest value of its kind on the body, or to ten "
                            "times that for shear forces and soil pressure.",
                            model.mesh.tolerance);
  return element("p", method) + table.html() +
         note(
             "The estimates cover the peaks and the tabulated values. Figures come from the same solution, but are not "
             "held to the "
             "tolerance. The estimates say nothing of "
             "how well the model describes the real structure.");
}

}  // namespace socle::report
