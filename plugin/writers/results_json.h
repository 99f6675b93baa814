#pragma once

#include <socle/problems/analyses/cross_check.h>
#include <socle/problems/model/envelope.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace socle {

struct RunFacts {
  int ranks = 1;
  double solve_seconds = 0, total_seconds = 0;
};

/// An [[expect]] beside the result that it names.
struct Comparison {
  model::Expectation expectation;
  std::optional<double> found;  ///< none if the path names no finite number

  [[nodiscard]] double allowed() const { return expectation.atol + expectation.rtol * std::abs(expectation.value); }
  [[nodiscard]] bool holds() const { return found && std::abs(*found - expectation.value) <= allowed(); }
  /// Relative where the tolerance is.
  [[nodiscard]] std::string error_text(double error) const;
};

/// The contents of results.json.
class ResultsJson {
 public:
  /// An analysis with a result that is not a number is marked as failed, in `results` too.
  ResultsJson(const model::Model& model, Results& results, const CrossChecks& cross_checks = {});

  [[nodiscard]] const std::vector<Comparison>& comparisons() const { return comparisons_; }
  [[nodiscard]] const std::vector<EnvelopeResult>& envelopes() const { return envelopes_; }
  [[nodiscard]] std::string text(const RunFacts& run, const std::vector<std::string>& warnings) const;

 private:
  struct Tree;
  std::shared_ptr<Tree> tree_;
  std::vector<EnvelopeResult> envelopes_;
  std::vector<Comparison> comparisons_;
};

/// The sum of all reactions, about the origin.
[[nodiscard]] Wrench total_reaction(const Snapshot& state);

}  // namespace socle
