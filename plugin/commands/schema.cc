#include <fmt/format.h>
#include <socle/plugin/commands/format.h>
#include <socle/plugin/reader/document.h>
#include <socle/plugin/reader/keys.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace socle {
namespace {

using Schema = nlohmann::ordered_json;

Schema schema_of(const reader::Key& key);

Schema typed(const char* type) { return {{"type", type}}; }

Schema any_of(const std::vector<Schema>& choices) {
  return choices.size() == 1 ? choices.front() : Schema{{"anyOf", choices}};
}

Schema list_of(const Schema& item, int fewest = 0, int most = 0) {
  Schema list{{"type", "array"}, {"items", item}};
  if (fewest > 0) list["minItems"] = fewest;
  if (most > 0) list["maxItems"] = most;
  return list;
}

Schema one_or_list(const Schema& item) { return any_of({item, list_of(item)}); }

Schema by_name(const Schema& item) { return {{"type", "object"}, {"additionalProperties", item}}; }

Schema number_schema(const char* type, const reader::Range& range) {
  Schema number = typed(type);
  if (std::isfinite(range.low)) number[range.above_low ? "exclusiveMinimum" : "minimum"] = range.low;
  if (std::isfinite(range.high) && !range.is_limit) number["maximum"] = range.high;
  return number;
}

/// The words to offer, and a pattern that takes them in any letter case.
Schema word_schema(const reader::Words& words) {
  std::string pattern;
  for (const std::string_view word : words) {
    pattern += pattern.empty() ? "" : "|";
    for (const char c : reader::lower_case(std::string(word)))
      pattern +=
          'a' <= c && c <= 'z' ? fmt::format("[{}{}]", c, static_cast<char>(c - 'a' + 'A')) : fmt::format("[{}]", c);
  }
  return any_of({Schema{{"enum", words}}, Schema{{"type", "string"}, {"pattern", "^(" + pattern + ")$"}}});
}

Schema default_schema(const reader::Node& node) {
  using Kind = reader::Node::Kind;
  if (node.kind == Kind::boolean) return node.number != 0;
  if (node.kind == Kind::text) return node.text;
  if (node.kind == Kind::table) return Schema::object();
  if (node.kind == Kind::number)
    return node.number == std::round(node.number) ? Schema(std::lround(node.number)) : Schema(node.number);
  Schema list = Schema::array();
  for (const reader::Node& item : node.items) list.push_back(default_schema(item));
  return list;
}

Schema table_schema(const reader::Keys& keys) {
  Schema table{{"type", "object"}, {"additionalProperties", false}};
  for (const reader::Key& key : keys)
    if (key.fallback == reader::Key::required) table["required"].push_back(key.name);
  for (const reader::Key& key : keys) {
    Schema value{{"description", key.help}};
    if (key.has_default())
      value["default"] = default_schema(reader::parse_document(fmt::format("value = {}", key.fallback)).items.front());
    value.update(schema_of(key));
    table["properties"][std::string(key.name)] = value;
  }
  return table;
}

/// The tables for files, which many keys take, are written once.
const std::array<std::pair<const char*, const reader::Keys*>, 3>& shared_tables() {
  static const std::array<std::pair<const char*, const reader::Keys*>, 3> tables{
      {{"drawn_shape", &reader::drawn_shape_keys()},
       {"drawn", &reader::drawn_keys()},
       {"sheet", &reader::sheet_keys()}}};
  return tables;
}

Schema schema_of(const reader::Key& key) {
  using reader::Type;
  std::vector<Schema> tables;
  for (const reader::Keys* keys : reader::tables_of(key)) {
    tables.push_back(table_schema(*keys));
    for (const auto& [name, shared] : shared_tables())
      if (keys == shared) tables.back() = Schema{{"$ref", std::string("#/definitions/") + name}};
  }
  const auto or_table = [&tables](std::vector<Schema> choices) {
    choices.insert(choices.end(), tables.begin(), tables.end());
    return any_of(choices);
  };
  const Schema number = number_schema("number", key.range);
  const Schema text = typed("string");
  const Schema coordinates = list_of(number, 2, 3);
  const Schema point = any_of({coordinates, text});
  const Schema corners = list_of(coordinates, 2);
  const Schema intensity = any_of({number, text});
  // clang-format off
  switch (key.type) {
    case Type::number: return number_schema("number", key.range);
    case Type::integer: return number_schema("integer", key.range);
    case Type::boolean: return typed("boolean");
    case Type::text: case Type::name: return typed("string");
    case Type::word: return word_schema(key.words);
    case Type::names: return one_or_list(text);
    case Type::indices: return one_or_list(typed("integer"));
    case Type::pair: return list_of(number, 2, 2);
    case Type::vector: return list_of(number, 3, 3);
    case Type::per_axis: return list_of(number, 2, 3);
    case Type::point: return any_of({coordinates, text});
    case Type::places: return or_table({coordinates, text, list_of(point, 1)});
    case Type::shape: case Type::path: return or_table({corners});
    case Type::shapes: return any_of({list_of(or_table({corners})), tables.back()});
    case Type::plan: case Type::curve: return or_table({list_of(list_of(number, 2, 2), 2)});
    case Type::levels: return or_table({number, list_of(number, 1)});
    case Type::repeats: return one_or_list(tables.front());
    case Type::intensity: return any_of({number, text});
    case Type::intensities: return list_of(intensity, 3, 3);
    case Type::stations: return any_of({text, list_of(list_of(intensity, 2, 2), 2)});
    case Type::dofs: case Type::releases: return or_table({word_schema(key.words), list_of(word_schema(key.words))});
    case Type::edges: return one_or_list(or_table({word_schema(key.words)}));
    case Type::table: return tables.front();
    case Type::tables: return list_of(tables.front());
    case Type::named_tables: return by_name(tables.front());
    case Type::named_coordinates:
    case Type::named_numbers: return by_name(number);
    case Type::named_factors: return by_name(one_or_list(number));
    case Type::named_vectors: return by_name(list_of(number, 3, 3));
  }
  // clang-format on
  return {};
}

}  // namespace

std::string model_schema() {
  Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "socle model, format 1"}};
  schema.update(schema_of(reader::model_file_key()));
  for (const auto& [name, keys] : shared_tables()) schema["definitions"][name] = table_schema(*keys);
  return schema.dump(1) + '\n';
}

}  // namespace socle
