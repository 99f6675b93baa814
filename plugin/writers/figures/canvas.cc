#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/plugin/writers/figures/canvas.h>
#include <socle/plugin/writers/markup.h>

#include <algorithm>
#include <cmath>

namespace socle::figure {
namespace {

std::string pixels(double value) {
  const long tenths = std::isfinite(value) ? std::lround(10 * std::clamp(value, -1e5, 1e5)) : 0;
  if (tenths % 10 == 0) return std::to_string(tenths / 10);
  return fmt::format("{}{}.{}", tenths < 0 ? "-" : "", std::abs(tenths) / 10, std::abs(tenths) % 10);
}

std::string pixels(const Vec2& at) { return pixels(at.x()) + ' ' + pixels(at.y()); }

/// Douglas and Peucker's: appends the points between two that are needed to stay within a fifth of a pixel.
void add_between(const Points& points, std::size_t first, std::size_t last, std::string& data) {
  const double dx = points[last].x() - points[first].x();
  const double dy = points[last].y() - points[first].y();
  std::size_t farthest = first;
  double most = 0.04;
  for (std::size_t i = first + 1; i < last; ++i) {
    const double x = points[i].x() - points[first].x();
    const double y = points[i].y() - points[first].y();
    const double t = std::clamp((x * dx + y * dy) / (dx * dx + dy * dy + 1e-12), 0.0, 1.0);
    if (const double square = std::pow(x - t * dx, 2) + std::pow(y - t * dy, 2); square > most) {
      most = square;
      farthest = i;
    }
  }
  if (farthest == first) return;
  add_between(points, first, farthest, data);
  data += ' ' + pixels(points[farthest]);
  add_between(points, farthest, last, data);
}

/// Long names are cut, since the tables have them in full.
std::string shortened(const std::string& text) {
  std::size_t end = 0;
  for (int shown = 0; end < text.size() && shown < 36; ++shown)
    for (++end; end < text.size() && (text[end] & 0xC0) == 0x80;) ++end;
  return end == text.size() ? text : text.substr(0, end) + "…";
}

}  // namespace

void Path::add(const Points& points, bool closed) {
  if (points.size() < 2) return;
  data_ += 'M' + pixels(points.front());
  add_between(points, 0, points.size() - 1, data_);
  data_ += ' ' + pixels(points.back()) + (closed ? "z" : "");
}

void Path::add_circle(const Vec2& center, double radius) {
  data_ += fmt::format("M{0}a{1} {1} 0 1 0 {2} 0a{1} {1} 0 1 0 -{2} 0z", pixels(Vec2(center.x() - radius, center.y())),
                       pixels(radius), pixels(2 * radius));
}

void Path::add_arrow(const Vec2& from, const Vec2& to, double head) {
  const double length = (to - from).norm();
  if (length < 1) return;
  const Vec2 back = std::min(head, 0.6 * length) / length * (from - to);
  add({from, to + back});
  add({to, to + back + 0.35 * left_of(back), to + back - 0.35 * left_of(back)}, true);
}

double text_width(const std::string& text) {
  return 5.3 * std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0) != 0x80; });
}

void Canvas::draw(const Path& path, std::string_view style, std::string_view fill) {
  if (path.data().empty()) return;
  shapes_ += fmt::format(R"(<path class="{}"{} d="{}"/>)", style,
                         fill.empty() ? "" : fmt::format(R"( style="fill:{}")", fill), path.data());
}

void Canvas::text(const Vec2& at, const std::string& text, Anchor anchor, std::string_view style) {
  constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
  texts_ += fmt::format(R"(<text class="{} {}" x="{}" y="{}">{}</text>)", anchors[static_cast<int>(anchor)], style,
                        pixels(at.x()), pixels(at.y() + 3.3), escaped(text));
  const double left = at.x() - text_width(text) * static_cast<int>(anchor) / 2;
  taken_.push_back({{left, at.y() - 5}, {left + text_width(text), at.y() + 5}});
}

void Canvas::upright_text(const Vec2& at, const std::string& text) {
  texts_ += fmt::format(R"svg(<text class="middle" transform="translate({}) rotate(-90)">{}</text>)svg", pixels(at),
                        escaped(text));
}

void Canvas::label(const Vec2& at, const std::string& text, std::string_view style, const Vec2& side) {
  const std::string shown = shortened(text);
  const double half = text_width(shown) / 2;
  const Vec2 first = side.normalized();
  for (const Vec2& direction :
       {first, Vec2(-first.x(), first.y()), Vec2(first.x(), -first.y()), Vec2(-first), left_of(first)}) {
    const double sideways = std::abs(direction.x()) > 0.35 ? std::copysign(half + 5, direction.x()) : 0;
    const Vec2 middle(at.x() + sideways, at.y() + 10 * direction.y());
    const Box box{{middle.x() - half - 1, middle.y() - 5}, {middle.x() + half + 1, middle.y() + 5}};
    if (box.low.x() < 0 || box.low.y() < 0 || box.high.x() > width_ || box.high.y() > height_) continue;
    if (std::ranges::any_of(taken_, [&](const Box& other) { return overlap(box, other); })) continue;
    return this->text(middle, shown, Anchor::middle, fmt::format("halo {}", style));
  }
}

Figure Canvas::finish(const std::string& caption) const {
  return {width_,
          fmt::format(R"(<svg viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" aria-label="{2}">{3}{4}</svg>)",
                      width_, std::lround(height_), escaped(caption), shapes_, texts_),
          caption};
}

}  // namespace socle::figure
