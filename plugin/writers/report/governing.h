#pragma once

#include <socle/plugin/writers/numbers.h>
#include <socle/problems/model/results.h>

#include <map>
#include <string>

namespace socle::report {

/// The extremes that a reader wants first, over all analyses.
class Governing {
 public:
  explicit Governing(const model::Model& model) : model_(model) {}

  /// Its peaks, tabulated values, factors and checks.
  void include(const AnalysisResult& result);

  [[nodiscard]] std::string html() const;

 private:
  struct Entry {
    std::string what;
    Dimension dimension;
    double rank;  ///< the greatest governs
    Value value;
    std::string where, analysis;
    bool is_infinite_at_a_point = false;
  };
  void include_peaks(const AnalysisResult& result);
  void offer(int order, Entry entry);

  const model::Model& model_;
  std::map<int, Entry> entries_;
};

}  // namespace socle::report
