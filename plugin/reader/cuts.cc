#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>

namespace socle::reader {

void read_cut(Reading& reading, const Table& table) {
  const Entry along = table["along"];
  model::Cut cut{table["name"].name(), table.line(), reading.bodies[table["on"]], read_path(reading, along)};
  const std::string title = model::body_title(reading.model, cut.on);
  if (cut.on.kind != model::BodyKind::wall && cut.on.kind != model::BodyKind::slab)
    table["on"].refuse("a cut can cross only a slab or a wall, not " + title);
  if (cut.name.find('/') != std::string::npos) table["name"].refuse("the name of a cut cannot hold a slash");
  const Edge& line = cut.along.front();
  if (cut.along.size() > 1 || line.is_arc()) along.refuse("a cut is one straight line, so give its two ends");
  const double reach = reading.model.reach();
  if (line.length() <= 10 * reach) along.refuse("its two ends are the same point");
  const Region& region = reading.locator->region(cut.on);
  const auto is_on_body = [&](const Edge& part) { return region.contains(part.point(0.5), reach); };
  if (std::ranges::none_of(split(line, region.edges, reach), is_on_body))
    along.refuse(fmt::format("the line touches nothing: it misses {}", title));
  reading.cuts.add(cut.name, table["name"], static_cast<int>(reading.model.cuts.size()));
  reading.model.cuts.push_back(std::move(cut));
}

}  // namespace socle::reader
