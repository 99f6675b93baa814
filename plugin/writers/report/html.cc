#include <fmt/format.h>
#include <socle/plugin/writers/markup.h>
#include <socle/plugin/writers/report/html.h>

#include <algorithm>

namespace socle::report {
namespace {

constexpr std::string_view style_sheet =
#include <socle/embedded/style.css>
    ;

std::string row_html(const std::vector<Column>& columns, const std::vector<std::string>& cells) {
  std::string html = "<tr>";
  for (std::size_t i = 0; i < cells.size(); ++i) html += element("td", cells[i], columns[i].is_number ? "n" : "");
  return html + "</tr>\n";
}

}  // namespace

std::string element(std::string_view tag, const std::string& text, std::string_view style) {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style), escaped(text));
}

std::string note(const std::string& text) { return element("p", text, "note") + '\n'; }

std::string bullets(const std::vector<std::string>& lines) {
  constexpr std::size_t most = 50;
  std::string html;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) html += element("li", lines[i]) + '\n';
  if (lines.size() > most) html += element("li", fmt::format("and {} more", lines.size() - most));
  return html.empty() ? "" : "<ul>" + html + "</ul>\n";
}

std::string figures(const std::vector<figure::Figure>& all) {
  std::string html;
  for (figure::Figure figure : all) {
    if (char& first = figure.caption.front(); 'a' <= first && first <= 'z') first += 'A' - 'a';
    html += fmt::format("<figure style=\"width:{}px\">{}{}</figure>\n", figure.width, figure.svg,
                        element("figcaption", figure.caption));
  }
  return html.empty() ? "" : "<div class=\"figures\">" + html + "</div>\n";
}

std::string Table::html() const {
  if (rows.empty()) return "";
  std::string html = rows.size() <= 16 ? "<table class=\"short\">" : "<table>";
  if (!caption.empty()) html += element("caption", caption);
  html += "<thead><tr>";
  for (const Column& column : columns)
    html += fmt::format("<th{}>{}{}</th>", column.is_number ? " class=\"n\"" : "", escaped(column.name),
                        column.unit.empty() ? "" : element("small", column.unit));
  html += "</tr></thead><tbody>\n";
  const std::size_t shown = std::min(rows.size(), most_rows);
  for (std::size_t i = 0; i < shown; ++i) html += row_html(columns, rows[i]);
  html += "</tbody>";
  if (!foot.empty()) html += "<tfoot>" + row_html(columns, foot) + "</tfoot>";
  html += "</table>\n";
  if (const std::size_t more = rows.size() - shown + left_out; more > 0)
    html += note(fmt::format("{} more rows are left out.", more));
  return html;
}

void Page::add_section(const std::string& heading, const std::string& html) {
  if (html.empty()) return;
  const std::string numbered = fmt::format("{}&ensp;{}", ++sections_, escaped(heading));
  contents_ += fmt::format("<a href=\"#section-{}\">{}</a>", sections_, numbered);
  body_ += fmt::format("<section><h2 id=\"section-{}\">{}</h2>\n{}</section>\n", sections_, numbered, html);
}

std::string Page::html() const {
  return fmt::format(
      "{}\n<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n{}\n<style>{}</style></head>\n"
      "<body>\n{}<nav>{}</nav>\n{}</body></html>\n",
      start, element("title", title_), style_sheet, opening_, contents_, body_);
}

}  // namespace socle::report
