#pragma once

#include <socle/plugin/reader/entry.h>
#include <socle/problems/model/errors.h>

#include <functional>
#include <vector>

namespace socle::reader {

/// Collects the mistakes that do not depend on each other, so that one run reports them all.
class Mistakes {
 public:
  /// Whether the step succeeded. Once there are as many mistakes as a run reports, it is not tried.
  bool attempt(const std::function<void()>& step);
  /// Adds what the declarations alone show to be wrong in a value and all below it: unknown keys, and single values of
  /// the wrong type or range. This reaches the tables that were never read, and past the first mistake of each.
  void check_declared(const Entry& entry);

  [[nodiscard]] bool any() const { return !found_.empty(); }
  /// Throws InputErrors.
  [[noreturn]] void report();

 private:
  void check_table(const Entry& entry);

  std::vector<InputError> found_;
};

}  // namespace socle::reader
