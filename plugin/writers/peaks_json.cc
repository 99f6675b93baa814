#include <fmt/compile.h>
#include <fmt/format.h>
#include <socle/plugin/writers/peaks_json.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

namespace socle {
namespace {

/// With the digits that give it back exactly, and never as an integer. Infinity is null.
void add_json_number(double value, std::string& text) {
  if (value == 0 || !std::isfinite(value)) {
    text += value == 0 ? "0.0" : "null";
    return;
  }
  std::array<char, 32> digits{};
  char* const end = fmt::format_to(digits.data(), FMT_COMPILE("{}"), value);
  text.append(digits.data(), end);
  if (std::none_of(digits.data(), end, [](char c) { return c == '.' || c == 'e'; })) text += ".0";
}

/// `governing` are the names of the analyses as JSON, or none.
void add_extreme(const Extreme& extreme, const std::vector<std::string>& governing, std::string& text) {
  add_json_number(extreme.value.value, text += R"({"value": )");
  for (int axis = 0; axis < 3; ++axis) add_json_number(extreme.at[axis], text += axis == 0 ? R"(, "at": [)" : ", ");
  text += ']';
  if (extreme.value.error)
    add_json_number(std::isfinite(extreme.value.value) ? *extreme.value.error : HUGE_VAL, text += R"(, "error": )");
  if (!governing.empty()) text.append(R"(, "by": )").append(governing[extreme.analysis]);
  text += '}';
}

}  // namespace

std::string json_string(const std::string& text) {
  return nlohmann::ordered_json(text).dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

std::string peaks_json(const model::Model& model, const std::vector<BodyPeaks>& peaks, bool is_envelope) {
  if (peaks.empty()) return "";
  std::vector<std::string> governing;
  for (const model::Analysis& analysis : model.analyses)
    if (is_envelope) governing.push_back(json_string(analysis.name));
  std::size_t lines = 0;
  for (const BodyPeaks& body : peaks) lines += body.fields.size();
  std::string text = "{";
  text.reserve(300 * lines);
  for (const BodyPeaks& body : peaks) {
    text.append(&body == peaks.data() ? "\n        " : ",\n        ").append(json_string(body.name)).append(": {");
    for (const FieldPeaks& field : body.fields) {
      text.append(&field == body.fields.data() ? "\n          \"" : ",\n          \"").append(field.quantity);
      add_extreme(field.max, governing, text += R"(": {"max": )");
      add_extreme(field.min, governing, text += R"(, "min": )");
      text += '}';
    }
    text += "\n        }";
  }
  text += "\n      }";
  return text;
}

std::optional<std::string> path_of_nan_peak(const std::vector<BodyPeaks>& peaks) {
  for (const BodyPeaks& body : peaks)
    for (const FieldPeaks& field : body.fields)
      for (const Extreme* peak : {&field.max, &field.min})
        if (std::isnan(peak->value.value) || peak->at.hasNaN())
          return fmt::format("/peaks/{}/{}/{}/{}", body.name, field.quantity, peak == &field.max ? "max" : "min",
                             peak->at.hasNaN() ? "at" : "value");
  return {};
}

}  // namespace socle
