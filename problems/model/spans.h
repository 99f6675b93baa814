#pragma once

#include <socle/problems/model/connections.h>

#include <array>
#include <vector>

namespace socle::model {

/// A column from one storey to the next, or any other member from one column or support to the next.
struct Span {
  int member = 0;
  bool is_column = false;
  std::array<double, 2> ends{};   ///< as fractions of the member's length
  std::array<double, 2> faces{};  ///< of the columns or rigid joints at its ends; else the ends themselves
};

/// Member by member, from start to end.
[[nodiscard]] std::vector<Span> spans_of(const Model& model, const Connections& connections);

}  // namespace socle::model
