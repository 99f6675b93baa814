#pragma once

#include <socle/plugin/reader/names.h>
#include <socle/problems/model/validation/ranges.h>

#include <string>
#include <string_view>
#include <vector>

/// Every key of the model file is declared once, in keys.cc. The reader takes types, ranges, defaults and fixed words
/// from those declarations.
namespace socle::reader {

enum class Type {
  number,
  integer,
  boolean,
  text,
  word,               ///< one of the key's words, in any letter case
  name,               ///< of something in the model
  names,              ///< one name or a list
  indices,            ///< one whole number or a list
  pair,               ///< two numbers
  vector,             ///< three numbers
  per_axis,           ///< two or three numbers
  point,              ///< coordinates or a name from [points]
  places,             ///< one point, a list, or a file
  shape,              ///< a list of corners, a circle, or a drawing
  shapes,             ///< a list of shapes
  path,               ///< a list of points, a circle, or a drawing
  plan,               ///< a list of points in plan, or a drawing
  levels,             ///< one number, a list, or the key's table
  repeats,            ///< the key's table, or a list of those
  intensity,          ///< a number or an expression
  intensities,        ///< three of those
  stations,           ///< a section's name, or a list of [fraction, name]
  dofs,               ///< one of the key's words or a list
  releases,           ///< as dofs, or the key's table
  edges,              ///< a word or the key's table, or a list of those
  curve,              ///< a list of pairs, or the key's table
  table,              ///< the key's table
  tables,             ///< a list of those
  named_tables,       ///< those, under names that the user picks
  named_numbers,      ///< likewise numbers
  named_coordinates,  ///< the same, where they are no factors
  named_factors,      ///< likewise a number or a list of numbers
  named_vectors,      ///< likewise three numbers
};

/// How a value of the type is written, for messages and reference pages.
[[nodiscard]] std::string_view describe(Type type);

using model::describe;
using model::Range;

struct Key;
using Keys = std::vector<Key>;

struct Key {
  static constexpr std::string_view required = "required";
  static constexpr std::string_view optional = "optional";  ///< or needed only beside certain other keys

  std::string_view name;
  Type type = Type::number;
  std::string_view fallback;  ///< the default as TOML, or one of the two above
  std::string_view help;
  Range range;                  ///< holds for every number in the value
  const Keys* table = nullptr;  ///< the keys of a table in the value
  Words words;

  [[nodiscard]] bool has_default() const { return fallback != required && fallback != optional; }
};

/// The whole file, from which all other keys are reached.
[[nodiscard]] const Key& model_file_key();

/// The keys of the tables that take shapes, lines or places from a DXF file, and places from a CSV file.
[[nodiscard]] const Keys& drawn_shape_keys();
[[nodiscard]] const Keys& drawn_keys();
[[nodiscard]] const Keys& sheet_keys();
/// All tables that may stand for the key's value, or for an item of it.
[[nodiscard]] std::vector<const Keys*> tables_of(const Key& key);

/// The range of [mesh] tolerance, which the command line shares.
inline constexpr Range tolerance_range = model::ranges::tolerance;

}  // namespace socle::reader
