#pragma once

#include <socle/problems/model/results.h>

#include <string>

namespace socle {

/// How the values of one result differ from those of another.
struct Differences {
  struct Change {
    std::string name;
    double size = 0;
    double scale = 0;        ///< 0 if the tolerance does not hold for it
    int group = -1;          ///< as in Value
    Value* value = nullptr;  ///< in the first result; null for a reaction, which carries no error
    /// Of a peak of forces or a mean. Its error lies mostly in the elements there, and may fall slowly.
    std::optional<Vec3> place;
    bool is_mean = false;
    bool is_in_shell = false;    ///< so that refining a shell round its place may help
    bool is_significant = true;  ///< false below a tenth of the largest value of its kind
    double least_error = 0;      ///< from what is known of this level alone
  };
  std::vector<Change> changes;
  /// If the two differ in kind, as in their number of limit points: what does.
  std::string difference;
};

[[nodiscard]] Differences compare(const model::Model& model, AnalysisResult& fine, const AnalysisResult& coarse);

/// By how much the reactions fail to balance the loads, relative to the largest of them.
[[nodiscard]] double imbalance(const model::Model& model, const Snapshot& state);

}  // namespace socle
