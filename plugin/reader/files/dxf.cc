#include <dxflib/dl_creationadapter.h>
#include <fmt/format.h>
#include <socle/plugin/reader/files/dxf.h>
#include <socle/plugin/reader/files/dxf_records.h>
#include <socle/plugin/reader/names.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <sstream>

// It uses <algorithm> without including it.
#include <dxflib/dl_dxf.h>

namespace socle::reader::dxf {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// Exact at the quarter turns, where arcs meet straight lines.
Vec2 direction_at(double degrees) {
  const double rest = std::remainder(degrees, 90);
  Vec2 direction(std::cos(rest * degree), std::sin(rest * degree));
  for (double turns = std::fmod(std::fmod(std::round((degrees - rest) / 90), 4) + 4, 4); turns > 0; --turns)
    direction = left_of(direction);
  return direction;
}

/// Turns one checked record after another into an entity, through dxflib.
class EntityReader : public DL_CreationAdapter {
 public:
  /// A VERTEX adds to the POLYLINE before it.
  void read(const Record& record) {
    std::string text = fmt::format("0\n{}\n", record.type);
    if (record.type == "INSERT") text += "2\nblock\n";  // its true name may be too long for dxflib
    if (record.type == "LWPOLYLINE") text += fmt::format("90\n{}\n", checked_vertices(record));
    for (const Group& group : record.groups)
      if ((group.code >= 10 && group.code <= 51) || (group.code >= 210 && group.code <= 230))
        text += fmt::format("{}\n{}\n", group.code, group.number());
      else if (group.code == 70 || group.code == 71)
        text += fmt::format("{}\n{}\n", group.code, static_cast<int>(std::clamp(group.number(), -2e9, 2e9)));
    if (record.type != "VERTEX") {
      entity_ = {.stroke = {.line = record.line}};
      vertices_.clear();
      is_closed_ = false;
    }
    std::istringstream stream(text + "0\nEOF\n");
    dxflib_.in(stream, this);
  }

  /// The entity as seen from above.
  Entity take() {
    Stroke& stroke = entity_.stroke;
    for (std::size_t i = 0; i + (is_closed_ ? 0 : 1) < vertices_.size(); ++i)
      stroke.edges.push_back({vertices_[i].from, vertices_[(i + 1) % vertices_.size()].from, vertices_[i].bulge});
    if (std::hypot(normal_.x(), normal_.y()) > 1e-9 * std::abs(normal_.z())) {
      stroke.name = "figure that is tilted out of the plan";
      stroke.kind = Stroke::Kind::other;
    } else if (normal_.z() < 0) {
      // By the arbitrary axis rule, the entity's own x then runs to the left.
      const auto mirror = [](const Vec2& p) { return Vec2(-p.x(), p.y()); };
      stroke.at = mirror(stroke.at);
      stroke.z = -stroke.z;
      for (Edge& edge : stroke.edges) edge = {mirror(edge.from), mirror(edge.to), -edge.bulge};
      entity_.placement.is_mirrored = true;
    }
    return std::move(entity_);
  }

  void addPoint(const DL_PointData& data) override { start(Stroke::Kind::point, {data.x, data.y, data.z}, false); }

  void addLine(const DL_LineData& data) override {
    start(Stroke::Kind::path, {data.x1, data.y1, data.z1}, false);
    entity_.stroke.edges = {{Vec2(data.x1, data.y1), Vec2(data.x2, data.y2)}};
  }

  void addCircle(const DL_CircleData& data) override {
    start(Stroke::Kind::circle, {data.cx, data.cy, data.cz}, true);
    entity_.stroke.radius = std::abs(data.radius);
  }

  void addArc(const DL_ArcData& data) override {
    addCircle({data.cx, data.cy, data.cz, data.radius});
    const double sweep = std::fmod(std::fmod(data.angle2 - data.angle1, 360) + 360, 360);
    if (std::min(sweep, 360 - sweep) < 1e-7 && std::abs(data.angle2 - data.angle1) > 180) return;
    Stroke& stroke = entity_.stroke;
    stroke.kind = Stroke::Kind::path;
    stroke.edges = {{stroke.at + data.radius * direction_at(data.angle1),
                     stroke.at + data.radius * direction_at(data.angle2), std::tan(sweep * degree / 4)}};
  }

  void addPolyline(const DL_PolylineData& data) override {
    constexpr int in_space = 8;
    constexpr int mesh = 16 | 64;
    start((data.flags & mesh) != 0 ? Stroke::Kind::other : Stroke::Kind::path, {0, 0, getExtrusion()->getElevation()},
          (data.flags & in_space) == 0);
    entity_.stroke.name = "polygon mesh";
    is_closed_ = (data.flags & 1) != 0;
  }

  void addVertex(const DL_VertexData& data) override {
    vertices_.push_back({.from = Vec2(data.x, data.y), .bulge = data.bulge});
    if (data.z != 0) entity_.stroke.z = data.z;
  }

  void addInsert(const DL_InsertData& data) override {
    start(Stroke::Kind::insert, {data.ipx, data.ipy, data.ipz}, true);
    entity_.placement = {Vec3(data.sx, data.sy, data.sz), data.angle * degree, std::max(data.cols, 1),
                         std::max(data.rows, 1), Vec2(data.colSp, data.rowSp)};
  }

 private:
  void start(Stroke::Kind kind, const Vec3& at, bool has_own_axes) {
    entity_.stroke.kind = kind;
    entity_.stroke.at = Vec2(at.x(), at.y());
    entity_.stroke.z = at.z();
    const double* normal = getExtrusion()->getDirection();
    normal_ = has_own_axes ? Vec3(normal[0], normal[1], normal[2]) : Vec3(0, 0, 1);
  }

  static long checked_vertices(const Record& record) {
    const long count = std::ranges::count(record.groups, 10, &Group::code);
    if (count != std::ranges::count(record.groups, 20, &Group::code) ||
        (!record.text(90).empty() && record.flags(90) != count))
      throw InputError(record.line, "the polyline has not as many vertices as it says; the file is damaged");
    return count;
  }

  DL_Dxf dxflib_;
  Entity entity_;
  Vec3 normal_ = Vec3::Zero();
  std::vector<Edge> vertices_;
  bool is_closed_ = false;
};

class DrawingReader {
 public:
  explicit DrawingReader(std::string_view bytes) : records_(bytes) {}

  Drawing read() {
    std::string_view section;
    bool has_entities = false;
    for (advance(); has_record_;) {
      if (record_.type == "SECTION") {
        section = record_.text(2);
        has_entities = has_entities || section == "ENTITIES";
        block_ = section == "ENTITIES" ? &drawing_.model_space : nullptr;
      } else if (record_.type == "ENDSEC" || record_.type == "ENDBLK") {
        if (record_.type == "ENDSEC") section = "";
        block_ = nullptr;
      } else if (record_.type == "$INSUNITS") {
        const std::map<int, std::string_view> units{{1, "in"}, {2, "ft"}, {4, "mm"}, {5, "cm"}, {6, "m"}, {14, "dm"}};
        if (const auto found = units.find(record_.flags(70)); found != units.end()) drawing_.unit = found->second;
      } else if (record_.type == "BLOCK") {
        start_block();
      } else if (block_ != nullptr) {
        read_entity();
        continue;
      }
      advance();
    }
    if (!section.empty()) throw InputError(record_.line, "the file ends in the middle of a section; it is cut short");
    if (!has_entities) throw InputError(0, "it has no section ENTITIES; the file is cut short, or not DXF");
    return std::move(drawing_);
  }

 private:
  void advance() { has_record_ = records_.next(record_); }

  void start_block() {
    const auto [found, is_new] = drawing_.blocks.try_emplace(lower_case(plain_name(record_.text(2))));
    block_ = &found->second;
    if (!is_new && !block_->entities.empty())
      throw InputError(record_.line, fmt::format("the block \"{:.200}\" is defined twice", record_.text(2)));
    for (const Group& group : record_.groups)
      if (group.code == 10 || group.code == 20 || group.code == 30) block_->base[group.code / 10 - 1] = group.number();
  }

  int layer_of(const Record& record) {
    const std::string name = plain_name(record.text(8).empty() ? "0" : record.text(8));
    const auto [found, is_new] = layers_.try_emplace(lower_case(name), static_cast<int>(drawing_.layers.size()));
    if (is_new) drawing_.layers.push_back(name);
    return found->second;
  }

  void read_entity() {
    static const std::set<std::string_view> geometry{"POINT",      "LINE",     "CIRCLE", "ARC",
                                                     "LWPOLYLINE", "POLYLINE", "INSERT"};
    static const std::set<std::string_view> notes{"TEXT",      "MTEXT",     "ATTRIB",        "ATTDEF",
                                                  "SEQEND",    "DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION",
                                                  "LEADER",    "MLEADER",   "MULTILEADER",   "IMAGE",
                                                  "VIEWPORT",  "WIPEOUT",   "ACAD_TABLE",    "ARCALIGNEDTEXT",
                                                  "TOLERANCE", "OLE2FRAME"};
    const std::string_view type = record_.type;
    if (type == "VERTEX") throw InputError(record_.line, "this VERTEX follows no POLYLINE; the file is damaged");
    const bool is_wanted = !notes.contains(type) && record_.flags(67) == 0;  // 67 marks a page layout
    const int layer = is_wanted ? layer_of(record_) : 0;
    const std::string_view block = record_.text(2);
    Entity entity{.stroke = {.line = record_.line, .name = std::string(type.substr(0, 40))}};
    if (type == "HATCH" || type == "SOLID") entity.stroke.kind = Stroke::Kind::fill;
    if (geometry.contains(type)) entities_.read(record_);
    constexpr int spline_frame = 16;
    for (advance(); type == "POLYLINE" && has_record_ && record_.type == "VERTEX"; advance())
      if ((record_.flags(70) & spline_frame) == 0) entities_.read(record_);
    if (!is_wanted) return;
    if (geometry.contains(type)) entity = entities_.take();
    if (entity.stroke.kind == Stroke::Kind::insert) entity.stroke.name = lower_case(plain_name(block));
    entity.layer = layer;
    block_->entities.push_back(std::move(entity));
    if (++count_ > model::limits::entities)
      throw InputError(record_.line,
                       fmt::format("there are more entities than the limit of {}", model::limits::entities));
  }

  Records records_;
  Record record_;
  bool has_record_ = false;
  EntityReader entities_;
  Drawing drawing_;
  Block* block_ = nullptr;
  std::map<std::string, int> layers_{{"0", 0}};
  int count_ = 0;
};

}  // namespace

Drawing parse(std::string_view bytes) { return DrawingReader(bytes).read(); }

}  // namespace socle::reader::dxf
