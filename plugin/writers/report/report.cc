#include <fmt/format.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/plugin/writers/merged_warnings.h>
#include <socle/plugin/writers/report/report.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/plugin/writers/summary.h>

#include <algorithm>

namespace socle::report {
namespace {

constexpr int most_sections = 30;

std::string conventions(const model::Model& model) {
  std::vector<std::string> lines;
  lines.emplace_back(
      "Axes are right-handed with z up, so a settlement is a negative uz. Reactions act on the structure, in global "
      "axes; their moments are about the place beside them.");
  lines.emplace_back(
      "Members: forces are in local axes. N is positive in tension. My and Mz are positive with tension on the local "
      "-z and -y side. Diagrams are blue where positive, and moments are drawn on the side in tension.");
  lines.emplace_back(
      "Slabs are thin plates after Kirchhoff. Moments are per length and positive when sagging; mx stresses the fibres "
      "along x. The Wood-Armer moments are those for bars along x and y, at the bottom and the top. Stresses in walls "
      "are those of the mid-plane, with tension positive.");
  if (std::ranges::any_of(model.walls, &model::Wall::is_shell))
    lines.emplace_back(
        "A wall with a plan is drawn unfolded, along the distance s from its first corner, and x in its results means "
        "s. Its normal points to the right of that walk, toward the reader. Its moments are per length, and positive "
        "with tension on the far face.");
  if (!model.level_cuts.empty() || model.slabs.size() > 1)
    lines.emplace_back(
        "Level cuts and storey shears give the action of what lies above on what lies below, in global axes.");
  lines.emplace_back(
      "Punching: force is the sum of all that pushes the slab up inside the perimeter. The mean shear is that force "
      "over the perimeter, and the stress is that over the whole thickness, not an effective depth.");
  lines.emplace_back(
      "Soil pressure and pile forces are positive in compression. Materials and soils are linear elastic; only "
      "lift-off and pile capacity, where given, are not.");
  lines.emplace_back(
      "∞ marks a value that the theory makes infinite, and NAME_mean is the mean of NAME over a disc. A legend with a "
      "pointed end stops short of a narrow peak. "
      "Columns of zeros are left out of the tables.");
  lines.emplace_back(
      "socle gives forces and displacements, and applies no design code. All values are in results.json and tables/ "
      "beside this report.");
  return bullets(lines);
}

std::string factor_table(const AnalysisResult& result) {
  Table table{"", {{""}, {"load factor", true}, {"error", true}}};
  const auto add = [&table](const std::string& what, const Value& value) {
    table.rows.push_back({what, fmt::format("{:.5g}", value.value), error_text(value)});
  };
  for (std::size_t i = 0; i < result.factors.size(); ++i)
    add(fmt::format("buckling mode {}", i + 1), result.factors[i]);
  for (std::size_t i = 0; i < result.limit_points.size(); ++i)
    add(fmt::format("limit point {}", i + 1), result.limit_points[i].load_factor);
  if (result.type == model::AnalysisType::nonlinear && !result.failure)
    add("last step, which the results below describe", result.load_factor);
  return table.html();
}

std::string failure_box(const std::string& cause) {
  return fmt::format("<div class=\"verdict bad\">{}</div>", element("p", "No answer: " + cause));
}

}  // namespace

Report::Report(const model::Model& model, const Results& results, const ResultsJson& json)
    : model_(model),
      results_(results),
      json_(json),
      connections_(model::connect(model)),
      governing_(model),
      modes_(model.analyses.size()),
      drawn_(model.analyses.size()),
      drawn_envelopes_(model.envelopes.size()) {}

std::vector<int> Report::analyses_with_sections(const model::Model& model) {
  std::vector<int> analyses;
  for (int i = 0; i < std::ssize(model.analyses); ++i)
    if (const int line = model.analyses[i].line;
        line == 0 || std::ranges::count(model.envelopes, line, &model::Envelope::line) == 0)
      analyses.push_back(i);
  return analyses;
}

bool Report::has_figures(const model::Model& model, int analysis) {
  const std::vector<int> listed = analyses_with_sections(model);
  const auto found = std::ranges::find(listed, analysis);
  return found != listed.end() && found - listed.begin() < most_drawn;
}

std::size_t Report::bytes_for_each() const {
  return 3'000'000 /
         std::clamp<std::size_t>(analyses_with_sections(model_).size() + model_.envelopes.size(), 2, most_drawn);
}

void Report::add(int analysis, int step, const Sketch& sketch) {
  const AnalysisResult& result = results_.analyses[analysis];
  if (!has_figures(model_, analysis)) return;
  const double factor = figure::magnification(model_, sketch, result.type == model::AnalysisType::nonlinear);
  if (result.type == model::AnalysisType::buckling || result.type == model::AnalysisType::modal) {
    std::vector<figure::Figure>& modes = modes_[analysis];
    if (!modes.empty() && modes.size() * modes[0].svg.size() >= bytes_for_each()) return;
    std::string caption;
    if (step < std::ssize(result.factors)) caption = "a factor of " + rounded(result.factors[step].value);
    if (step < std::ssize(result.modes)) caption = "a frequency of " + rounded(result.modes[step].frequency.value);
    if (!caption.empty())
      modes.push_back(
          figure::deformed_figure(model_, sketch, factor, fmt::format("Mode {}, at {}.", step + 1, caption)));
    return;
  }
  std::string caption =
      factor == 1 ? "Deformed shape, to scale." : fmt::format("Deformed shape, magnified {} times.", rounded(factor));
  if (result.type == model::AnalysisType::influence)
    caption = "Influence surface: it is positive where it points down.";
  if (result.failure) caption = "The last state that was reached. " + caption;
  std::vector<figure::Figure> first = path_figures(model_, analysis, result);
  if (factor > 0) first.push_back(figure::deformed_figure(model_, sketch, factor, caption));
  const std::vector<Row> rows = rows_of(model_, result.state);
  std::ranges::move(storey_figures(model_, {{"", rows}}), std::back_inserter(first));
  if (result.failure) {
    drawn_[analysis] = figures(first);
    return;
  }
  std::vector<figure::Figure> plans = bearing_figures(model_, rows, has_state(result) ? sketch.piles : Piece{});
  const std::string punching = punching_envelopes(model_, connections_, rows, plans);
  drawn_[analysis] =
      field_figures(model_, connections_, {sketch, result.state.peaks}, bytes_for_each(), first, plans) + punching;
}

std::vector<Row> Report::envelope_rows(int envelope, const std::function<Value(const Extremes&)>& pick) const {
  std::vector<Row> rows;
  for (const EnvelopeRow& row : json_.envelopes()[envelope].rows) {
    rows.push_back({row.place});
    for (const Extremes& one : row.values) rows.back().values.entries.emplace_back(one.quantity, pick(one));
  }
  return rows;
}

void Report::add_envelope(int envelope, const Sketch& sketch) {
  if (envelope >= most_drawn) return;
  const std::vector<Row> greatest = envelope_rows(envelope, [](const Extremes& one) {
    return one.max.value.value >= -one.min.value.value ? one.max.value : one.min.value;
  });
  const std::vector<figure::Figure> storeys = storey_figures(
      model_, {{", greatest", envelope_rows(envelope, [](const Extremes& one) { return one.max.value; })},
               {", least", envelope_rows(envelope, [](const Extremes& one) { return one.min.value; })}});
  std::vector<figure::Figure> plans = bearing_figures(model_, greatest, {});
  const std::string punching = punching_envelopes(model_, connections_, greatest, plans);
  for (figure::Figure& plan : plans) plan.caption += " Each is the extreme of greater magnitude.";
  const Shown shown{sketch, json_.envelopes()[envelope].peaks, true};
  drawn_envelopes_[envelope] = field_figures(model_, connections_, shown, bytes_for_each(), storeys, plans) + punching;
}

std::string Report::opening(const Verdict& verdict) {
  for (const AnalysisResult& result : results_.analyses) governing_.include(result);
  const std::vector<std::string> warnings = merged_warnings(model_, results_.warnings);
  const char* style = !verdict.faults.empty() ? "bad" : warnings.empty() ? "good" : "doubt";
  std::string remark =
      warnings.empty() ? "There are no warnings."
                       : fmt::format("Read the {} below.",
                                     warnings.size() == 1 ? "warning" : fmt::format("{} warnings", warnings.size()));
  if (model_.mesh.size) remark += " The size of the elements is fixed, so their error is not estimated.";
  remark += " socle applies no design code, so this is no verdict on strength.";
  return fmt::format("{}<div class=\"verdict {}\">{}{}{}</div>\n{}{}", masthead(model_, "Structural calculation"),
                     style, element("strong", verdict.headline), bullets(verdict.faults), element("p", remark),
                     governing_.html(), warnings.empty() ? "" : element("h2", "Warnings") + bullets(warnings));
}

std::string Report::analysis_section(int analysis) const {
  const AnalysisResult& result = results_.analyses[analysis];
  std::string html = element("p", "Theory and loads: " + analysis_text(model_, model_.analyses[analysis]) + '.');
  if (result.failure) html += failure_box(*result.failure);
  html += factor_table(result) + vibration_tables(model_, analysis, result) + figures(modes_[analysis]);
  const bool is_drawn = has_figures(model_, analysis);
  if (is_drawn) html += result.pictures > 0 ? drawn_[analysis] : figures(path_figures(model_, analysis, result));
  if (!is_drawn) html += note(fmt::format("Only the first {} analyses have figures here.", most_drawn));
  if (has_state(result))
    html += peak_table(model_, result.state.peaks, false) +
            member_tables(model_, connections_, result.state.peaks, {&result.state});
  if (has_rows(result)) html += state_tables(model_, rows_of(model_, result.state));
  return html;
}

std::string Report::envelope_section(int envelope) const {
  const EnvelopeResult& result = json_.envelopes()[envelope];
  const std::string html = element("p", "The " + envelope_text(model_, model_.envelopes[envelope]) +
                                            ". Each extreme stands alone: they need not occur together.");
  if (result.failure) return html + failure_box(*result.failure);
  std::vector<const Snapshot*> states;
  for (const int analysis : model_.envelopes[envelope].analyses) states.push_back(&results_.analyses[analysis].state);
  return html + drawn_envelopes_[envelope] + peak_table(model_, result.peaks, true) +
         member_tables(model_, connections_, result.peaks, states) + envelope_tables(model_, result);
}

std::string Report::html(const Verdict& verdict, const CrossChecks& cross_checks) {
  Page page(title_of(model_), opening(verdict));
  add_model_sections(model_, connections_, results_.case_totals, page);
  page.add_section("Idealisations", idealisation_table(model_, connections_, results_));
  page.add_section("Equilibrium", equilibrium_section(model_, results_));
  const std::vector<int> listed = analyses_with_sections(model_);
  for (int k = 0; k < std::min<int>(std::ssize(listed), most_sections); ++k)
    page.add_section(fmt::format("Analysis \"{}\"", model_.analyses[listed[k]].name), analysis_section(listed[k]));
  for (int i = 0; i < std::min<int>(std::ssize(model_.envelopes), most_sections); ++i)
    page.add_section(fmt::format("Envelope \"{}\"", model_.envelopes[i].name), envelope_section(i));
  if (std::max(std::ssize(listed), std::ssize(model_.envelopes)) > most_sections)
    page.add_section(
        "Further analyses",
        element("p", fmt::format("Only the first {} analyses and envelopes have a section. The verdict and the "
                                 "governing values cover all of them, and so do results.json and tables/.",
                                 most_sections)));
  page.add_section("Hand checks", hand_sums(model_, connections_, results_) +
                                      hand_frequencies(model_, connections_, results_) +
                                      hand_check_section(model_, results_));
  page.add_section("Expected values", expectation_table(json_.comparisons()));
  page.add_section("Accuracy", accuracy_section(model_, results_, cross_checks));
  page.add_section("Conventions", conventions(model_));
  page.add_section("The model file", listing(model_));
  return page.html();
}

}  // namespace socle::report
