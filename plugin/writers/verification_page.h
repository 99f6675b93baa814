#pragma once

#include <socle/plugin/writers/results_json.h>

#include <string>
#include <vector>

namespace socle {

struct VerifiedCase {
  std::string folder, name, title;
  bool passed = false;
  std::vector<Comparison> comparisons;
  std::optional<int> refusal;  ///< the exit status with which it must be refused
  std::string messages;
};

/// The outcome of socle verify in Markdown, as docs/verification.md holds it.
[[nodiscard]] std::string verification_page(const std::vector<VerifiedCase>& cases);

}  // namespace socle
