#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/pile_levels.h>
#include <socle/problems/model/solids.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::model {
namespace {

/// The angle of an arc that one straight piece stands for. It strays by 1/160 of its length.
constexpr double piece_angle = 0.05;

Mat3 upright_axes(const Vec2& along) {
  return (Mat3() << 0, along.x(), -along.y(), 0, along.y(), along.x(), 1, 0, 0).finished();
}

/// No piece is much longer than the mean member, so that a long skew one does not box in many others.
void add_member_rods(const Model& model, Rods& all) {
  double total = 0;
  for (const Member& member : model.members) total += member.axis.length();
  for (int index = 0; index < std::ssize(model.members); ++index) {
    const Member& member = model.members[index];
    const MemberAxis& axis = member.axis;
    all.rods.push_back(
        {Rod::Kind::member, index, -1, member.line, body_title(model, {BodyKind::member, index}), axis.length()});
    const double per_length =
        axis.length() * static_cast<double>(model.members.size()) / total / 2 + axis.angle() / piece_angle;
    const auto& stations = member.sections.stations();
    for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
      const double start = stations[i].at;
      const double part = stations[i + 1].at - start;
      if (part == 0) continue;
      const int count = (stations[i].section == stations[i + 1].section ? 1 : 8) + static_cast<int>(part * per_length);
      for (int k = 0; k < count; ++k) {
        RodPiece piece{.rod = index, .span = {start + part * k / count, start + part * (k + 1) / count}};
        piece.prism = section_prism(member, piece.fraction(0.5));
        piece.prism.from = axis.point(piece.span[0]);
        piece.prism.to = axis.point(piece.span[1]);
        all.pieces.push_back(piece);
      }
    }
  }
}

void add_pile_rods(const Model& model, const Connections& connections, Rods& all) {
  std::map<std::pair<int, int>, int> caps;
  for (int slab = 0; slab < std::ssize(connections.shells); ++slab)
    for (const PileHead& head : connections.shells[slab].piles) caps[{head.group, head.pile}] = slab;
  for (int index = 0; index < std::ssize(model.piles); ++index) {
    const PileGroup& group = model.piles[index];
    for (int pile = 0; pile < std::ssize(group.at); ++pile) {
      const Vec3 head = from_plane(model, {BodyKind::pile, index}, group.at[pile]);
      const PileSize& size = group.sizes[pile];
      const Vec3 toe(head.x(), head.y(), pile_levels(model, group.soil, group.at[pile]).top - size.length);
      const auto cap = caps.find({index, pile});
      all.pieces.push_back({static_cast<int>(all.rods.size()),
                            {head, toe, upright_axes(Vec2::UnitX()), Vec2::Constant(size.diameter), true}});
      all.rods.push_back({Rod::Kind::pile, index, cap == caps.end() ? -1 : cap->second, group.line,
                          body_title(model, {BodyKind::pile, index})});
    }
  }
}

void add_support_rods(const Model& model, int index, Rods& all) {
  const Support& support = model.supports[index];
  const auto add_rod = [&](Rod::Kind kind) {
    all.rods.push_back({kind, index, support.on.index, support.line, fmt::format("support \"{}\"", support.name)});
    return static_cast<int>(all.rods.size()) - 1;
  };
  for (std::size_t i = 0; i < support.places.size(); ++i) {
    const ColumnSize column = support.columns.empty() ? ColumnSize{} : support.columns[i];
    const Vec3& at = support.places[i].at;
    all.pieces.push_back(
        {add_rod(Rod::Kind::column), {at, at, upright_axes(column.axis), column.size, column.is_round}});
  }
  for (const Edge& edge : support.along) {
    const int rod = add_rod(Rod::Kind::line);
    const int count = 1 + static_cast<int>(std::abs(edge.angle()) / piece_angle);
    for (int k = 0; k < count; ++k) {
      const Edge part = edge.part(1.0 * k / count, (k + 1.0) / count);
      const Vec3 from = from_plane(model, support.on, part.from);
      const Vec3 to = from_plane(model, support.on, part.to);
      all.pieces.push_back({rod, {from, to, MemberAxis(from, to).axes(0)}});
    }
  }
}

}  // namespace

double near_gap(const Vec2& sizes, const Vec2& other_sizes) {
  const auto [thinner, thicker] = std::minmax({sizes.minCoeff(), other_sizes.minCoeff()});
  return std::max((thinner > 0 ? thinner : thicker) / 3, std::max(sizes.maxCoeff(), other_sizes.maxCoeff()) / 20);
}

Prism section_prism(const Member& member, double fraction) {
  const beam::Section section = member.sections.section_at(fraction);
  const Vec3 at = member.axis.point(fraction);
  const bool is_round = section.d > 0;
  return {at,
          at,
          member.axis.axes(fraction),
          is_round ? Vec2(section.d, section.d) : Vec2(section.b, section.h),
          is_round,
          section.t};
}

Rods::Rods(const Model& model, const Connections& connections) {
  add_member_rods(model, *this);
  add_pile_rods(model, connections, *this);
  for (int index = 0; index < std::ssize(model.supports); ++index)
    if (model.supports[index].on.kind == BodyKind::slab && model.supports[index].stiffness[2] > 0)
      add_support_rods(model, index, *this);
}

}  // namespace socle::model
