#include <fmt/format.h>
#include <socle/plugin/reader/document.h>
#include <socle/plugin/reader/reader.h>
#include <socle/plugin/reader/syntax.h>
#include <toml++/toml.h>

#include <algorithm>

namespace socle::reader {
namespace {

bool is_unevenly_spaced(const toml::array& list) {
  bool tight = false;
  bool spaced = false;
  for (std::size_t i = 1; i < list.size(); ++i) {
    const bool adjoins = list[i].source().begin.column == list[i - 1].source().end.column + 1;
    tight = tight || (adjoins && list[i - 1].is_integer() && list[i].is_integer());
    spaced = spaced || !adjoins;
  }
  return tight && spaced;
}

Node to_node(const toml::node& source) {
  Node node{.kind = Node::Kind::date, .line = static_cast<int>(source.source().begin.line)};
  if (const auto* table = source.as_table()) {
    node.kind = Node::Kind::table;
    node.items.reserve(table->size());
    for (const auto& [key, value] : *table) node.items.emplace_back(to_node(value)).key = key.str();
    if (!std::ranges::is_sorted(node.items, {}, &Node::line)) std::ranges::stable_sort(node.items, {}, &Node::line);
  } else if (const auto* list = source.as_array()) {
    node.kind = Node::Kind::list;
    node.hints_at_decimal_comma = is_unevenly_spaced(*list);
    node.items.reserve(list->size());
    for (const toml::node& item : *list) node.items.push_back(to_node(item));
  } else if (const auto* text = source.as_string()) {
    node.kind = Node::Kind::text;
    node.text = text->get();
  } else if (const auto* flag = source.as_boolean()) {
    node.kind = Node::Kind::boolean;
    node.number = flag->get() ? 1 : 0;
  } else if (source.is_number()) {
    node.kind = Node::Kind::number;
    node.number = source.is_integer() ? static_cast<double>(**source.as_integer()) : **source.as_floating_point();
  }
  return node;
}

std::string_view line_of(std::string_view text, int number) {
  for (int line = 1; line < number && text.find('\n') != std::string_view::npos; ++line)
    text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find('\n'));
}

}  // namespace

Node parse_document(std::string_view text) {
  check_extent(text);
  // A line with a common slip is blanked, and the rest parsed again for more of them.
  std::string blanked;
  std::vector<InputError> slips;
  do {
    try {
      const toml::table document = toml::parse(text);
      if (slips.empty()) return to_node(document);
      break;
    } catch (const toml::parse_error& error) {
      const int number = static_cast<int>(error.source().begin.line);
      const std::string_view line = line_of(text, number);
      const std::optional<std::string> slip = common_slip(line.substr(0, 2000));
      if (slip || slips.empty())
        slips.emplace_back(
            number, fmt::format("cannot read `{:.100}`: {}", line, slip.value_or(std::string(error.description()))));
      if (!slip) break;
      blanked = std::string(text).erase(line.data() - text.data(), line.size());
      text = blanked;
    }
  } while (slips.size() < InputErrors::most && text.size() < 1'000'000);
  throw InputErrors(slips);
}

}  // namespace socle::reader
