#include <socle/elements/common/gauss.h>
#include <socle/meshes/box_index.h>
#include <socle/problems/model/bodies.h>
#include <socle/verification/checks/load_takedown.h>
#include <socle/verification/checks/shell_loads.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <span>

namespace socle::checks {
namespace {

double gravity_of(const model::Model& model, const model::Loading& loading) {
  double gravity = 0;
  for (std::size_t c = 0; c < model.cases.size(); ++c) gravity += loading[c] * model.cases[c].self_weight;
  return gravity;
}

/// Those on members, with their weight.
std::vector<Wrench> member_lumps(const model::Model& model, const model::Loading& loading) {
  std::vector<Wrench> lumps;
  const auto spread = [&](const model::Member& member, const std::array<double, 2>& range, const auto& intensity) {
    const double length = (range[1] - range[0]) * member.axis.length();
    const int parts = static_cast<int>(std::ceil(60 * length / model.size));
    for (int part = 0; part < parts; ++part)
      for (const auto& [within, weight] : gauss(2)) {
        const double fraction = std::lerp(range[0], range[1], (part + within) / parts);
        const Vec3 at = member.axis.point(fraction);
        lumps.push_back({at, Vec3(0, 0, weight * length / parts * intensity(fraction, at))});
      }
  };
  const double gravity = gravity_of(model, loading);
  for (const model::Member& member : model.members)
    if (gravity * member.material.weight != 0)
      spread(member, {0, 1}, [&](double fraction, const Vec3&) {
        return -gravity * member.material.weight * member.sections.properties_at(fraction).A;
      });
  for (const model::LineLoad& load : model.line_loads)
    if (load.on.kind == model::BodyKind::member && loading[load.load_case] != 0)
      spread(model.members[load.on.index], load.range,
             [&](double, const Vec3& at) { return loading[load.load_case] * load.intensity[2](at); });
  for (const model::PointLoad& load : model.point_loads)
    if (load.place.body.kind == model::BodyKind::member)
      lumps.push_back({load.place.at, loading[load.load_case] * load.force});
  return lumps;
}

/// A wall without a plan, or a soil, in the form of a shell, so that its loads are summed like a shell's.
std::vector<model::Shell> other_sheets(const model::Model& model) {
  std::vector<model::Shell> sheets;
  for (int i = 0; const model::Wall& wall : model.walls)
    if (const model::BodyRef body{model::BodyKind::wall, i++}; !wall.is_shell())
      sheets.push_back({body,
                        {.thickness = wall.thickness, .material = wall.material},
                        {{0, wall.y, 0}, Mat3{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}},
                        wall.region()});
  for (int i = 0; i < std::ssize(model.soils); ++i) {
    std::optional<Box> box;
    for (const model::PressureLoad& load : model.pressure_loads)
      if (load.on == model::BodyRef{model::BodyKind::soil, i})
        box = merged(box.value_or(load.over->bounds()), load.over->bounds());
    if (box)
      sheets.push_back({{model::BodyKind::soil, i},
                        {},
                        {{0, 0, model.soils[i].z}},
                        Region(Shape::rectangle(box->center(), 2 * (box->high - box->low)))});
  }
  return sheets;
}

/// What can take a load, seen in plan, between two levels.
struct Carrier {
  Edge path;
  double bottom = 0, top = 0;
  int column = -1;  ///< none for a wall or an edge
};

class Takedown {
 public:
  Takedown(const model::Model& model, const model::Connections& connections, const std::vector<model::Span>& spans)
      : model_(model), reach_(model.reach()) {
    for (int i = 0; i < std::ssize(spans); ++i) {
      if (!spans[i].is_column) continue;
      const MemberAxis& axis = model.members[spans[i].member].axis;
      Vec3 foot = axis.point(spans[i].ends[0]);
      Vec3 head = axis.point(spans[i].ends[1]);
      if (foot.z() > head.z()) std::swap(foot, head);
      add_column({.at = foot, .span = i}, head, foot.z());
    }
    for (int i = 0; const model::Support& support : model.supports) add_support(support, i++);
    for (const model::Shell& shell : connections.shells) shell.is_wall() ? add_wall(shell) : add_edges(shell.plate);
  }

  [[nodiscard]] bool has_columns() const { return !columns_.empty(); }

  void add(const Vec3& at, double downward, double area = 0) {
    const Carrier* carrier = nearest(at);
    if (carrier == nullptr || carrier->column < 0) return;
    ColumnLoad& column = columns_[carrier->column];
    column.force += downward;
    column.area += area;
    if (area > 0) column.floors = 1;
  }

  /// From the top down. Only the feet are left.
  [[nodiscard]] std::vector<ColumnLoad> feet() && {
    std::vector<int> order(columns_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [this](int i) { return columns_[i].at.z(); });
    std::vector<ColumnLoad> feet;
    for (const int i : order) {
      const ColumnLoad& column = columns_[i];
      const Carrier* below = column.span < 0 ? nullptr : nearest(column.at);
      const bool goes_on = below != nullptr && below->column >= 0 && columns_[below->column].span >= 0 &&
                           (below->path.from - column.at.head<2>()).norm() <= 100 * reach_;
      if (below != nullptr && below->column >= 0 && (goes_on || stands_on_a_floor(column.at))) {
        ColumnLoad& next = columns_[below->column];
        next.force += column.force;
        next.area += column.area;
        next.floors += goes_on ? column.floors : 0;
      }
      if (!goes_on && column.area > 0) feet.push_back(column);
    }
    return feet;
  }

 private:
  void add_column(const ColumnLoad& column, const Vec3& head, double bottom) {
    carriers_.push_back({{head.head<2>(), head.head<2>()}, bottom, head.z(), static_cast<int>(columns_.size())});
    columns_.push_back(column);
  }
  void add_line(const Edge& path, double z) { carriers_.push_back({path, z - 3 * reach_, z}); }

  void add_support(const model::Support& support, int index) {
    if (support.stiffness[2] == 0 || support.on.kind == model::BodyKind::wall) return;
    for (const Edge& path : support.along) add_line(path, model_.slabs[support.on.index].z);
    for (int i = 0; const model::Place& place : support.places) {
      if (place.body.kind == model::BodyKind::slab || stands_on_a_floor(place.at))
        add_column({.at = place.at, .support = index, .place = i}, place.at, place.at.z() - 3 * reach_);
      ++i;
    }
  }
  void add_wall(const model::Shell& panel) {
    const auto [low, high] = panel.region.bounds();
    carriers_.push_back({{panel.frame.global(low).head<2>(), panel.frame.global(high).head<2>()}, low.y(), high.y()});
  }
  void add_edges(const model::Slab& slab) {
    for (std::size_t i = 0; i < slab.edges.size(); ++i)
      if (slab.edges[i].k > 0) add_line(slab.outline.edges[i], slab.z);
  }

  [[nodiscard]] bool stands_on_a_floor(const Vec3& at) const {
    return std::ranges::any_of(model_.slabs, [&](const model::Slab& slab) {
      return !slab.soil && std::abs(slab.z - at.z()) <= reach_ && Region(slab.outline).contains(at.head<2>(), reach_);
    });
  }

  [[nodiscard]] const Carrier* nearest(const Vec3& at) {
    const auto [entry, is_new] = by_level_.try_emplace(std::llround(at.z() / reach_));
    for (const Carrier& carrier : std::span(carriers_).first(is_new ? carriers_.size() : 0))
      if (carrier.bottom + reach_ < at.z() && at.z() <= carrier.top + reach_) entry->second.push_back(&carrier);
    const Carrier* best = nullptr;
    double least = model::rigid;
    for (const Carrier* carrier : entry->second) {
      const Edge& path = carrier->path;
      const double distance = path.from == path.to ? (path.from - at.head<2>()).norm() : path.distance(at.head<2>());
      if (distance < least) std::tie(best, least) = std::pair(carrier, distance);
    }
    return best;
  }

  const model::Model& model_;
  double reach_;
  std::vector<Carrier> carriers_;
  std::vector<ColumnLoad> columns_;
  std::map<long long, std::vector<const Carrier*>> by_level_;
};

/// On points that are spread evenly, and in no rows that could line up with the columns.
void add_floor(const model::Model& model, const model::Shell& floor, const model::Loading& loading, int count,
               Takedown& takedown) {
  const Box box = floor.region.bounds();
  std::vector<Vec2> points;
  for (int i = 0; i < count; ++i) {
    const Vec2 share((i + 0.5) / count, std::fmod(0.5 + i / std::numbers::phi, 1));
    if (const Vec2 at = box.low + share.cwiseProduct(box.high - box.low); floor.region.contains(at, 0))
      points.push_back(at);
  }
  std::vector<const model::PressureLoad*> pressures;
  for (const model::PressureLoad& load : model.pressure_loads)
    if (load.on == floor.body && load.axis.value_or(2) == 2 && loading[load.load_case] != 0) pressures.push_back(&load);
  std::vector<Region> zones;
  zones.reserve(floor.plate.zones.size());
  for (const model::Zone& zone : floor.plate.zones) zones.emplace_back(zone.outline);
  const double area = floor.region.area() / points.size();
  const double weight = gravity_of(model, loading) * floor.plate.material.weight;
  for (const Vec2& point : points) {
    const Vec3 at = floor.frame.global(point);
    const auto zone = std::ranges::find_if(zones, [&](const Region& one) { return one.contains(point, 0); });
    double pressure =
        weight * (zone == zones.end() ? floor.plate.thickness : floor.plate.zones[zone - zones.begin()].thickness);
    for (const model::PressureLoad* load : pressures)
      if (!load->over || load->over->contains(point, 0))
        pressure += (load->axis ? -1 : 1) * loading[load->load_case] * load->pressure(at);
    takedown.add(at, pressure * area, area);
  }
  for (const Wrench& lump : lumped_line_and_point_loads(model, {&floor}, loading, box.diagonal() / 100))
    takedown.add(lump.at, -lump.force.z());
}

}  // namespace

double vertical_load(const model::Model& model, const model::Connections& connections, const model::Loading& loading) {
  const std::vector<model::Shell> others = other_sheets(model);
  std::vector<const model::Shell*> sheets;
  for (const auto* list : {&connections.shells, &others})
    for (const model::Shell& sheet : *list) sheets.push_back(&sheet);
  double sum = 0;
  for (const auto& lumps : {lumped_loads(model, sheets, loading, model.size / 40), member_lumps(model, loading)})
    for (const Wrench& lump : lumps) sum += lump.force.z();
  for (const model::PointLoad& load : model.point_loads)
    if (load.place.body.kind == model::BodyKind::pile) sum += loading[load.load_case] * load.force.z();
  return sum;
}

std::vector<ColumnLoad> take_down(const model::Model& model, const model::Connections& connections,
                                  const std::vector<model::Span>& spans, const model::Loading& loading) {
  const auto floors = std::ranges::count_if(model.slabs, [](const model::Slab& slab) { return !slab.soil; });
  if (floors == 0) return {};
  Takedown takedown(model, connections, spans);
  if (!takedown.has_columns()) return {};
  for (const model::Shell& shell : connections.shells)
    if (!shell.is_wall() && !shell.plate.soil && shell.piles.empty())
      add_floor(model, shell, loading, static_cast<int>(std::clamp<long>(200'000 / floors, 2000, 40'000)), takedown);
  for (const Wrench& lump : member_lumps(model, loading)) takedown.add(lump.at, -lump.force.z());
  return std::move(takedown).feet();
}

}  // namespace socle::checks
