#pragma once

#include <socle/plugin/writers/figures/canvas.h>

#include <string>
#include <vector>

/// The pages that socle writes. Every string that these functions take is plain text, unless it is called `html`.
namespace socle::report {

struct Column {
  std::string name;
  bool is_number = false;
  std::string unit;
};

struct Table {
  std::string caption;
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> foot;
  std::size_t left_out = 0;  ///< rows that were never added

  /// Nothing if it has no rows. No more than `most_rows` are shown, and a note counts the rest.
  [[nodiscard]] std::string html() const;
  static constexpr std::size_t most_rows = 60;
};

[[nodiscard]] std::string element(std::string_view tag, const std::string& text, std::string_view style = {});
[[nodiscard]] std::string note(const std::string& text);
/// The first 50, and a count of the rest.
[[nodiscard]] std::string bullets(const std::vector<std::string>& lines);
[[nodiscard]] std::string figures(const std::vector<figure::Figure>& all);

/// A page with numbered sections. It loads nothing, and its policy forbids it to.
class Page {
 public:
  /// The opening stands before the list of contents.
  Page(std::string title, std::string opening_html) : title_(std::move(title)), opening_(std::move(opening_html)) {}

  /// Left out if it is empty.
  void add_section(const std::string& heading, const std::string& html);
  [[nodiscard]] std::string html() const;

  /// How every such page begins.
  static constexpr std::string_view start =
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"generator\" content=\"socle\">";

 private:
  std::string title_, opening_, contents_, body_;
  int sections_ = 0;
};

}  // namespace socle::report
