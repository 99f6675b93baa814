#pragma once

#include <socle/problems/model/envelope.h>

#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace socle {

/// The tables of a run, as CSV files in one folder. A file is made when it gets its first row. Throws WriteError.
class CsvTables {
 public:
  CsvTables(const model::Model& model, std::filesystem::path folder) : model_(model), folder_(std::move(folder)) {}

  static constexpr std::array file_names{"probes.csv",    "reactions.csv",        "piles.csv",   "punching.csv",
                                         "cuts.csv",      "buckling.csv",         "paths.csv",   "members.csv",
                                         "envelopes.csv", "member-envelopes.csv", "storeys.csv", "peaks.csv",
                                         "modes.csv"};

  /// Peaks, probes, reactions, piles, punching forces, cuts, storeys, buckling factors, frequencies and the load path.
  void add(const AnalysisResult& result);
  void add(const EnvelopeResult& result);
  /// The member diagrams, from the whole piece of the members.
  void add_members(const std::string& analysis, const Piece& members);
  void add_members(const model::Envelope& envelope, const Piece& members);
  /// Waits until all tables are on the disk.
  void flush() const;

 private:
  void add_peaks(const std::string& name, const std::vector<BodyPeaks>& peaks, bool is_envelope);
  void append(const std::string& file, const std::string& header, const std::string& lines);
  [[nodiscard]] std::string station_cells(const std::string& analysis, const Piece& members, std::size_t point) const;

  const model::Model& model_;
  std::filesystem::path folder_;
  std::set<std::string> begun_;
};

}  // namespace socle
