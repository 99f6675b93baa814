#pragma once

#include <socle/problems/model/results.h>

#include <optional>
#include <string>
#include <vector>

namespace socle {

/// Where results.json holds some values, below their analysis.
struct RowPlace {
  std::string group;       ///< "probes", "reactions", "piles", "slabs", "cuts" or "storeys"
  std::string name;        ///< as the user chose it
  std::string list;        ///< empty for the whole; or "each", "edges", "corners", "punching", "levels"
  int index = 0;           ///< in that list
  std::optional<Vec3> at;  ///< of a storey, only z counts
  std::string of;          ///< the support, member or pile group that punches

  /// In words, counting from 1: "columns 3", "floor, edge 2".
  [[nodiscard]] std::string title() const;
};

struct Row {
  RowPlace place;
  Values values;
};

/// A state as one flat list, for tables and envelopes. The forces down a pile's shaft are left out.
[[nodiscard]] std::vector<Row> rows_of(const model::Model& model, const Snapshot& state);

/// Whether the rows of its state are results of the analysis.
[[nodiscard]] bool has_rows(const AnalysisResult& result);

/// Whether the analysis ended in a state of the structure under its loads.
[[nodiscard]] bool has_state(const AnalysisResult& result);

}  // namespace socle
