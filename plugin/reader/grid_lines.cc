#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/limits.h>

namespace socle::reader {

void read_grid_lines(Reading& reading, const Table& table) {
  std::vector<model::GridLine>& lines = reading.model.grid_lines;
  for (const int axis : {0, 1})
    for (const Entry& entry : table[axis == 0 ? "x" : "y"].named()) {
      const model::GridLine line{entry.own_name(), axis, entry.number()};
      reading.check_count(entry, lines.size() + 1, model::limits::levels, "grid lines");
      for (const model::GridLine& other : lines) {
        if (other.name == line.name) entry.refuse("a line in the other direction has this name too");
        if (other.axis == axis && other.at == line.at) entry.refuse(fmt::format("it lies on line \"{}\"", other.name));
      }
      lines.push_back(line);
    }
}

}  // namespace socle::reader
