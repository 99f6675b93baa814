#pragma once

#include <socle/plugin/writers/figures/canvas.h>
#include <socle/plugin/writers/report/governing.h>
#include <socle/plugin/writers/results_json.h>
#include <socle/plugin/writers/sketch.h>
#include <socle/problems/model/connections.h>

#include <string>
#include <vector>

namespace socle::report {

inline constexpr std::string_view file_name = "report.html";

/// How a run ended, as the terminal says it.
struct Verdict {
  std::string headline;
  std::vector<std::string> faults;
};

/// report.html, built up as the pictures pass. Its size is bounded whatever that of the model.
class Report {
 public:
  /// Only the first so many analyses, and envelopes, have figures; and only so many modes.
  static constexpr int most_drawn = 12;
  static constexpr int most_modes = 6;

  /// The combinations of a list of factors have no section: their envelope stands for them.
  [[nodiscard]] static std::vector<int> analyses_with_sections(const model::Model& model);
  [[nodiscard]] static bool has_figures(const model::Model& model, int analysis);

  Report(const model::Model& model, const Results& results, const ResultsJson& json);

  /// The sketch of an analysis' last step, or of one of its modes.
  void add(int analysis, int step, const Sketch& sketch);
  void add_envelope(int envelope, const Sketch& sketch);

  [[nodiscard]] std::string html(const Verdict& verdict, const CrossChecks& cross_checks);

 private:
  [[nodiscard]] std::string opening(const Verdict& verdict);
  [[nodiscard]] std::string analysis_section(int analysis) const;
  [[nodiscard]] std::string envelope_section(int envelope) const;
  [[nodiscard]] std::size_t bytes_for_each() const;
  [[nodiscard]] std::vector<Row> envelope_rows(int envelope, const std::function<Value(const Extremes&)>& pick) const;

  const model::Model& model_;
  const Results& results_;
  const ResultsJson& json_;
  model::Connections connections_;
  Governing governing_;
  std::vector<std::vector<figure::Figure>> modes_;
  std::vector<std::string> drawn_, drawn_envelopes_;
};

/// The page of socle check: the model with its supports and loads.
[[nodiscard]] std::string check_page(const model::Model& model, const model::Connections& connections);

}  // namespace socle::report
