// Contour plots, from marching squares on a grid.
#include <fmt/format.h>
#include <socle/plugin/writers/figures/results.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::figure {
namespace {

/// The outline of the part of a grid where a field reaches a level. A ring of nodes round the grid counts as below it.
class LevelSet {
 public:
  LevelSet(const Grid& grid, const std::vector<double>& values, double level)
      : grid_(grid), values_(values), level_(level) {
    const int width = grid.nx + 2;
    std::vector<char> is_in(static_cast<std::size_t>(width) * (grid.ny + 2));
    for (int j = 0; j < grid.ny; ++j)
      for (int i = 0; i < grid.nx; ++i) is_in[(j + 1) * width + i + 1] = static_cast<char>(value({i, j}) >= level);
    for (int j = -1; j < grid.ny; ++j)
      for (int i = -1; i < grid.nx; ++i)
        if (const char* at = &is_in[(j + 1) * width + i + 1]; (at[0] + at[1] + at[width] + at[width + 1]) % 4 != 0)
          add_square(i, j);
  }

  [[nodiscard]] Path path(const Drawing& drawing) {
    Path path;
    while (!steps_.empty()) {
      Points loop;
      for (auto step = steps_.begin(); step != steps_.end();) {
        loop.push_back(drawing.at(grid_.body, step->second.at));
        const int next = step->second.next;
        steps_.erase(step);
        step = steps_.find(next);
      }
      path.add(loop, true);
    }
    return path;
  }

 private:
  using Node = std::array<int, 2>;
  struct Step {
    Vec2 at;
    int next;
  };

  [[nodiscard]] bool exists(const Node& node) const {
    return node[0] >= 0 && node[0] < grid_.nx && node[1] >= 0 && node[1] < grid_.ny;
  }
  [[nodiscard]] double value(const Node& node) const { return values_[node[1] * grid_.nx + node[0]]; }
  [[nodiscard]] int side_number(const Node& a, const Node& b) const {
    return (a[1] + b[1] + 2) * (2 * grid_.nx + 4) + a[0] + b[0] + 2;
  }

  /// Going round the square, each side that leaves the set is joined to the next that enters it.
  void add_square(int i, int j) {
    const std::array<Node, 4> nodes{Node{i, j}, Node{i + 1, j}, Node{i + 1, j + 1}, Node{i, j + 1}};
    std::array<bool, 4> is_in{};
    for (int k = 0; k < 4; ++k) is_in[k] = exists(nodes[k]) && value(nodes[k]) >= level_;
    for (int k = 0; k < 4; ++k) {
      if (!is_in[k] || is_in[(k + 1) % 4]) continue;
      int entry = k + 1;
      while (!is_in[(entry + 1) % 4]) ++entry;
      const Node& a = nodes[k];
      const Node& b = nodes[(k + 1) % 4];
      const double t = exists(b) ? (value(a) - level_) / (value(a) - value(b)) : 0;
      steps_[side_number(a, b)] = {grid_.node(std::lerp(a[0], b[0], t), std::lerp(a[1], b[1], t)),
                                   side_number(nodes[entry % 4], nodes[(entry + 1) % 4])};
    }
  }

  const Grid& grid_;
  const std::vector<double>& values_;
  double level_;
  std::map<int, Step> steps_;
};

/// From 0, nearly white, to 1: blue for positive values and red for negative ones.
std::string shade(double strength, bool is_negative) {
  using Ramp = std::array<std::array<double, 3>, 4>;
  constexpr Ramp blue{{{243, 248, 252}, {170, 208, 230}, {74, 148, 198}, {20, 76, 140}}};
  constexpr Ramp red{{{254, 246, 238}, {250, 196, 158}, {226, 112, 80}, {152, 30, 38}}};
  const Ramp& ramp = is_negative ? red : blue;
  const double position = 3 * std::clamp(strength, 0.0, 0.9999);
  const int stop = static_cast<int>(position);
  std::string colour = "#";
  for (int i = 0; i < 3; ++i)
    colour += fmt::format("{:02x}", std::lround(std::lerp(ramp[stop][i], ramp[stop + 1][i], position - stop)));
  return colour;
}

/// Round limits, from below the range to above it.
std::vector<double> band_limits(double low, double high) {
  const double step = round_step(std::max(high - low, 4e-3 * std::max(high, -low)) / 11);
  const double first = std::floor(low / step + 0.02);
  std::vector<double> limits{first * step};
  while (limits.size() < 2 || limits.back() < high - 0.02 * step) limits.push_back((first + limits.size()) * step);
  return limits;
}

std::string band_colour(const std::vector<double>& limits, std::size_t band) {
  const double middle = (limits[band] + limits[band + 1]) / 2;
  const double nearest =
      limits.front() * limits.back() < 0 ? 0 : std::min(std::abs(limits.front()), std::abs(limits.back()));
  // The smaller sign is not left too pale to see.
  const double farthest = std::max(-limits.front(), limits.back());
  const double own = std::max(middle < 0 ? -limits.front() : limits.back(), 0.5 * farthest);
  return shade((std::abs(middle) - nearest) / (own - nearest), middle < 0);
}

/// An end is pointed where the field goes beyond it.
void draw_legend(Drawing& drawing, const std::vector<double>& limits, const Peaks& peaks) {
  const double length = std::min(drawing.width() - 56, 420);
  const double step = length / (limits.size() - 1);
  const double left = (drawing.width() - length) / 2;
  const double top = drawing.height() - 25;
  const double slack = 0.1 * (limits[1] - limits[0]);
  double widest = 0;
  for (const double limit : limits) widest = std::max(widest, text_width(rounded(limit)));
  const long stride = std::lround(std::ceil((widest + 5) / step));
  for (std::size_t i = 0; i < limits.size(); ++i) {
    const double x = left + i * step;
    if (std::lround(limits[i] / (limits[1] - limits[0])) % stride == 0)
      drawing.text(Vec2(x, top + 17), rounded(limits[i]));
    if (i + 1 == limits.size()) break;
    const double before = i == 0 && peaks.low.value < limits.front() - slack ? 8 : 0;
    const double after = i + 2 == limits.size() && peaks.high.value > limits.back() + slack ? 8 : 0;
    drawing.draw(Path({Vec2(x, top), Vec2(x + step, top), Vec2(x + step + after, top + 4.5), Vec2(x + step, top + 9),
                       Vec2(x, top + 9), Vec2(x - before, top + 4.5)},
                      true),
                 "swatch", band_colour(limits, i));
  }
}

/// Covers what lies outside a slab or wall, or under the slabs on a soil.
void draw_surroundings(Drawing& drawing, const model::Connections& connections, const Grid& grid) {
  if (grid.body.kind != model::BodyKind::soil) {
    Path outside = drawing.outline(grid.body);
    outside.add(
        {Vec2(0, 0), Vec2(drawing.width(), 0), Vec2(drawing.width(), drawing.height()), Vec2(0, drawing.height())},
        true);
    drawing.draw(outside, "mask");
    return draw_details(drawing, connections, grid.body);
  }
  for (int i = 0; i < std::ssize(drawing.model.slabs); ++i)
    if (drawing.model.slabs[i].soil == grid.body.index)
      drawing.draw(drawing.outline({model::BodyKind::slab, i}), "plate solid");
  for (const model::PressureLoad& load : drawing.model.pressure_loads)
    if (load.on == grid.body && load.over) drawing.draw(drawing.outline(load.on, *load.over), "hidden");
}

}  // namespace

std::array<double, 2> usual_range(const std::vector<const Grid*>& grids, const std::string& field) {
  std::vector<double> values;
  for (const Grid* grid : grids)
    for (std::size_t node = 0; const double value : grid->fields.at(field))
      if (grid->is_inside[node++]) values.push_back(value);
  const auto in_order = [&values](std::size_t place) {
    std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(place), values.end());
    return values[place];
  };
  const auto [least, greatest] = std::ranges::minmax(values);
  // The pressure is infinite all along the edge of a raft, and not only at points.
  const std::size_t tail = values.size() / (field.starts_with("soil_pressure") ? 16 : 150);
  const double low = in_order(values.size() / 150);
  const double high = in_order(values.size() - 1 - tail);
  if (high == low) return {least, greatest};
  return {low - least < 0.15 * (high - low) ? least : low, greatest - high < 0.15 * (high - low) ? greatest : high};
}

std::string meaning_of(const std::string& field) {
  static const std::map<std::string, std::string> meanings{{"N", "axial force"},
                                                           {"Vy", "shear force"},
                                                           {"Vz", "shear force"},
                                                           {"T", "torque"},
                                                           {"My", "moment"},
                                                           {"Mz", "moment"},
                                                           {"uz", "deflection"},
                                                           {"mx", "moment"},
                                                           {"my", "moment"},
                                                           {"mxy", "twisting moment"},
                                                           {"mz", "moment"},
                                                           {"mxz", "twisting moment"},
                                                           {"nx", "membrane force"},
                                                           {"ny", "membrane force"},
                                                           {"nxy", "membrane shear"},
                                                           {"mx_bottom", "Wood-Armer moment"},
                                                           {"my_bottom", "Wood-Armer moment"},
                                                           {"mx_top", "Wood-Armer moment"},
                                                           {"my_top", "Wood-Armer moment"},
                                                           {"sx", "stress"},
                                                           {"sz", "stress"},
                                                           {"sxz", "shear stress"},
                                                           {"s1", "principal stress"},
                                                           {"s2", "principal stress"}};
  const bool is_bound = field.ends_with("_max") || field.ends_with("_min");
  std::string name = field.substr(0, field.size() - (is_bound ? 4 : 0));
  const auto found = meanings.find(name);
  if (found == meanings.end()) std::ranges::replace(name, '_', ' ');
  return fmt::format("{}{}{}",
                     !is_bound                 ? ""
                     : field.ends_with("_max") ? "greatest "
                                               : "least ",
                     found == meanings.end() ? "" : found->second + ' ', name);
}

Figure contour_figure(const model::Model& model, const model::Connections& connections, const Grid& grid,
                      const std::string& field, const std::string& subject, const std::array<ContourEnd, 2>& ends) {
  Drawing drawing(
      model, grid.body, grid.box,
      {.margin = model.grid_lines.empty() ? 18.0 : 24.0, .footer = 30, .least_width = half_width, .most_height = 250});
  const std::array<double, 2> range = usual_range({&grid}, field);
  const std::vector<double> limits =
      range[0] == 0 && range[1] == 0 ? std::vector{0.0, 1.0} : band_limits(range[0], range[1]);
  for (std::size_t band = 0; band + 1 < limits.size(); ++band)
    drawing.draw(LevelSet(grid, grid.fields.at(field), band == 0 ? -model::rigid : limits[band]).path(drawing), "band",
                 band_colour(limits, band));
  draw_surroundings(drawing, connections, grid);
  drawing.draw_axes();
  const Peaks& peaks = grid.peaks.at(field);
  draw_legend(drawing, limits, peaks);
  std::vector<std::string> texts;
  for (const int side : {0, 1}) {
    const auto& [is_left_out, is_infinite, peak, by] = ends[side];
    if (is_left_out) continue;
    const Peaks::Peak& drawn = side == 0 ? peaks.low : peaks.high;
    const double value = peak ? peak->value.value : drawn.value;
    const double size = std::max({std::abs(value), std::abs(limits.front()), std::abs(limits.back())});
    const std::string number = rounded(value, size);
    const std::string infinity = side == 0 ? "−∞" : "∞";
    texts.push_back(!is_infinite ? number : peak ? fmt::format("{} (mean {})", infinity, number) : infinity);
    if (std::abs(value) < 0.02 * size || (is_infinite && !peak)) continue;
    Path mark;
    const Vec2 at = drawing.at(peak ? peak->at : drawn.at);
    mark.add_circle(at, 2);
    drawing.draw(mark, "release");
    drawing.label(at, is_infinite ? "mean " + number : number);
    if (!by.empty()) texts.back() += fmt::format(" ({})", by);
  }
  return drawing.finish(fmt::format("{}, {}: {}.", subject, drawing.units.label(meaning_of(field), dimension_of(field)),
                                    fmt::join(texts, " to ")));
}

}  // namespace socle::figure
