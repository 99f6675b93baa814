#pragma once

#include <socle/plugin/writers/numbers.h>
#include <socle/plugin/writers/report/html.h>
#include <socle/plugin/writers/results_json.h>
#include <socle/plugin/writers/sketch.h>
#include <socle/problems/model/connections.h>

#include <string>
#include <vector>

/// The parts of the report, as HTML.
namespace socle::report {

// input.cc
[[nodiscard]] std::string title_of(const model::Model& model);
/// `kind` says what the page is.
[[nodiscard]] std::string masthead(const model::Model& model, const std::string& kind);
/// The model drawn, and the input as tables.
void add_model_sections(const model::Model& model, const model::Connections& connections,
                        const std::vector<Wrench>& case_totals, Page& page);
[[nodiscard]] std::string listing(const model::Model& model);

// tables.cc
/// A place, as [1.5, 0, 3].
[[nodiscard]] std::string place_text(const model::Model& model, const Vec3& at);
/// The same by the grid lines, if the model has any: B+1.5/2, z 3.
[[nodiscard]] std::string site_text(const model::Model& model, const Vec3& at);
/// The place of a row in a list, or the level of a storey.
[[nodiscard]] std::string where_text(const model::Model& model, const RowPlace& place);
[[nodiscard]] std::string error_text(const Value& value);
/// Probes, reactions, rafts, piles, punching forces, cuts and storeys.
[[nodiscard]] std::string state_tables(const model::Model& model, const std::vector<Row>& rows);
[[nodiscard]] std::string envelope_tables(const model::Model& model, const EnvelopeResult& envelope);

// loads.cc
/// With the total of each case, if there are `totals`.
[[nodiscard]] std::string load_table(const model::Model& model, const std::vector<Wrench>& totals);

// peaks.cc
/// Those of slabs and walls.
[[nodiscard]] std::string peak_table(const model::Model& model, const std::vector<BodyPeaks>& peaks, bool is_envelope);
/// What stands in for a value that is infinite.
[[nodiscard]] std::string infinity_remark(const model::Model& model);
/// The punching forces of each group of equal floors, as the greatest at each column.
[[nodiscard]] std::string punching_envelopes(const model::Model& model, const model::Connections& connections,
                                             const std::vector<Row>& rows, std::vector<figure::Figure>& plans);

// members.cc
/// Extreme forces, columns by storey, and beams at their faces and in the span, over some states.
[[nodiscard]] std::string member_tables(const model::Model& model, const model::Connections& connections,
                                        const std::vector<BodyPeaks>& peaks,
                                        const std::vector<const Snapshot*>& states);

// idealisations.cc
[[nodiscard]] std::string idealisation_table(const model::Model& model, const model::Connections& connections,
                                             const Results& results);

// hand_sums.cc
[[nodiscard]] std::string hand_sums(const model::Model& model, const model::Connections& connections,
                                    const Results& results);

// fields.cc
/// An analysis or an envelope, as its figures show it.
struct Shown {
  const Sketch& sketch;
  const std::vector<BodyPeaks>& peaks;
  bool is_envelope = false;
};
/// Diagrams and contours, until they have taken `bytes`. Every body gets its first figure before any gets its second.
[[nodiscard]] std::string field_figures(const model::Model& model, const model::Connections& connections,
                                        const Shown& shown, std::size_t bytes, std::vector<figure::Figure> first,
                                        const std::vector<figure::Figure>& last);
/// The slabs in groups of one name or one plan.
[[nodiscard]] std::vector<std::vector<model::BodyRef>> floor_groups(const model::Model& model,
                                                                    const model::Connections& connections);

// plots.cc
/// A plan of the forces in the piles, and the forces down the piles.
[[nodiscard]] std::vector<figure::Figure> bearing_figures(const model::Model& model, const std::vector<Row>& rows,
                                                          const Piece& piles);
[[nodiscard]] std::vector<figure::Figure> path_figures(const model::Model& model, int analysis,
                                                       const AnalysisResult& result);

// storeys.cc
/// Each of the `states` gives a curve for each direction, with its text after the name. None if there are no storeys.
[[nodiscard]] std::vector<figure::Figure> storey_figures(
    const model::Model& model, const std::vector<std::pair<std::string, std::vector<Row>>>& states);

// checks.cc
[[nodiscard]] std::string equilibrium_section(const model::Model& model, const Results& results);
[[nodiscard]] std::string hand_check_section(const model::Model& model, const Results& results);
[[nodiscard]] std::string expectation_table(const std::vector<Comparison>& comparisons);
[[nodiscard]] std::string accuracy_section(const model::Model& model, const Results& results,
                                           const CrossChecks& cross_checks);

/// The frequencies and effective masses of a modal analysis, or a spectrum with the periods on it. Nothing for others.
[[nodiscard]] std::string vibration_tables(const model::Model& model, int analysis, const AnalysisResult& result);
/// Rayleigh's and Dunkerley's frequency beside the model's, where the model is a tower.
[[nodiscard]] std::string hand_frequencies(const model::Model& model, const model::Connections& connections,
                                           const Results& results);

}  // namespace socle::report
